#symbol changes = (%append(1), %(append&int)(1), %clear(0)).
control foreach:changes &do: change [ console write:((1, 2)~classOp respondsTo &message:change):" " ].
console writeLine.  // expect: false false false
control foreach:changes &do: change [ console write:(List new~classOp respondsTo &message:change):" " ].
console writeLine.  // expect: true true true

console writeLine:((1, 2) unknown | clear | length).  // expect: 2
console writeLine:((1, 2) unknown | remove &index:0 | length).  // expect: 2
console writeLine:(Extension((1, 2), List new) += 7).  // expect: 7
