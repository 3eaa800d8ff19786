#var n := Integer new.
#loop (n += 1) < 3.
#loop (n += 1) => < 6 ? [ "again" ].
#loop (n += 1) < 9 ? [ 1 ] ! [ n missing ].
console writeLine:n.  // expect: 9
#loop [ #throw "thrown". ] eval.  // expect runtime error: thrown
