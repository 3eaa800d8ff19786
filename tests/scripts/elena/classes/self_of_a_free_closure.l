#var f := [ [ self ] eval ].
console writeLine:(f eval == f).  // expect: true
control from:1 &to:1 &do: i [ console writeLine:(self~classOp respondsTo &message:%eval(1)) ].  // expect: true
