#var c := CharValue new:98.
console writeLine:(c, c int, c char, c literal length, c clone).  // expect: b,98,b,1,b
console writeLine:(c == 98, 97 < c, c < "ba", "b" == c, c > CharValue new:97, c == nil).
// expect: true,true,true,true,true,false
console writeLine:(CharValue new:-1 | onInvalidArgumentError: e [ "no such code" ]).  // expect: no such code
c + 1.  // expect runtime error: CharValue does not understand add(1)
