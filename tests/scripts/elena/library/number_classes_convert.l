console writeLine:(IntNumber new:2.9r, LongNumber new:(Integer new:3), RealNumber new:4, IntNumber new:("a"@0)).
// expect: 2,3,4.0,97
