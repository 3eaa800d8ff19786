#var v := Variable new:6.
v -= 1. v *= 4. v /= 10.
console writeLine:(v get, v == 2, 2 == v, v < 3, 1 + v, v negative).  // expect: 2,true,true,true,3,-2
v << "text".
console writeLine:v:(v length).  // expect: text4
