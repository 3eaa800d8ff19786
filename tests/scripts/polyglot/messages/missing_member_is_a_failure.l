// flags: --load _objects.dict
console writeLine:(Point new:1 x).  // expect: 1
Point new:1 y.                      // expect runtime error: does not understand
