// flags: --load _caller.gura
#var extra := 1.
console writeLine:(call_with_one:(&int:n) [ n + extra ]).  // expect: 21
console writeLine:(call_with_two:(&left:a &right:b) [ a - b ]).  // expect: 17
console writeLine:(call_with_two:(&int:n) [ n ] | ifFailed:[ "wrong count" ]).  // expect: wrong count
