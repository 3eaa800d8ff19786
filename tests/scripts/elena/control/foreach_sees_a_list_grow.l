#var list := List new += 1.
control foreach:list &do: x [ x < 3 ? [ list += (x + 1) ] ].
console writeLine:list.  // expect: 1,2,3
