// Texts that agree in their first eight bytes, that end early, and that are not ASCII.
console writeLine:(arrayControl sort:("prefix__b", "é", "prefix__", "", "prefix__a", "z", "prefix")).
// expect: ,prefix,prefix__,prefix__a,prefix__b,z,é
console writeLine:(arrayControl sort:(literalControl toArray:"éb€a")).  // expect: a,b,é,€
