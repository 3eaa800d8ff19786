console writeLine:(5 and:(Integer new:6), 5 or:2, 5 xor:1, 0 not, -1 shift:100, 1 shift:-64, 1 shift:64).
// expect: 4,7,4,-1,-1,18446744073709551616,0
console writeLine:(6 allMask:2, 6 allMask:3, 6 anyMask:3, 6 anyMask:1).  // expect: true,false,true,false
