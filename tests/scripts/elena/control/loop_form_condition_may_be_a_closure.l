#var n := Integer new.
#var more := [ n < 2 ].
control while:more &do:[ n += 1 ].
control while:[ ^ n < 5. ] &do:[ n += 1 ].
console writeLine:n.  // expect: 5
