#var s := String new:"añ".
control foreach:s &do: c [ console write:c. s length < 4 ? [ s += "é". ]. ].
console writeLine:".".  // expect: añéé.
