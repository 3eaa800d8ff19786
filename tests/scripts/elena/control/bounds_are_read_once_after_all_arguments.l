#var n := Integer new:1.
control from:n &to:(n += 1) &do: i [ console writeLine:i ].  // expect: 2
control forrange &int:n &int:(n += 1) &do:(&int:i) [ console writeLine:i ].  // expect: 3
control from:1 &to:n &do: i [ console write:i. n << 0. ].
console writeLine.  // expect: 123
