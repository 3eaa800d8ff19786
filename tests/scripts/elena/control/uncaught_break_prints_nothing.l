// flags: --print
console writeLine:"before".  // expect: before
#break 1.
