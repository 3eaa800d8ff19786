#var total := 0.
#var read := [ total ].
control from:1 &to:3 &do: i [ total := total + i ].
console writeLine:(read eval).  // expect: 6
