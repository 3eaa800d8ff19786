controlEx foreach:"abcd" &top:2 &do: c [ console write:c ].
controlEx foreach:(1, 2, 3, 4) &where: n [ n~intOp isEven ] &do: n [ console write:n ].
console writeLine.  // expect: ab24
