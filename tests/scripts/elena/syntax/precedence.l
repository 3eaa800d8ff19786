console writeLine:(1 + 2 * 3 - 8 / 2 / 2).           // expect: 5
console writeLine:(6 ^& 3 + 1, 1 + 2 ^| 8, 5 ^^ 1).  // expect: 3,11,4
console writeLine:(1 > 2 && 1 > 2 || 2 > 1).         // expect: true
console writeLine:("ab" length * "abc" length).      // expect: 6
