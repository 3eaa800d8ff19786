console writeLine:(-9 / 2, 9 / 2.0r, 1 / 0.0r, 3 negative, 3 real, 2.5r clone, 2.5r negative).
// expect: -4,4.5,inf,-3,3.0,2.5,-2.5
console writeLine:(4294967296 * 4294967296 / 4294967296, 1 <= 1.0r, 2 >= 3).  // expect: 4294967296,true,false
console writeLine:(7 int, 7 long, 7 index).  // expect: 7,7,7
