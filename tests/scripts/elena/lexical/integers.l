// Decimal, long and hexadecimal integers are all the one unbounded kind.
console writeLine:(007, 42l, 0ffh, 1Fh, -10h, +3).  // expect: 7,42,255,31,-16,3
console writeLine:(10000000000000000h - 1).         // expect: 18446744073709551615
console writeLine:(-9223372036854775808 - 1).       // expect: -9223372036854775809
