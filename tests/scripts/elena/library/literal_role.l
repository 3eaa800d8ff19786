console writeLine:("a-b"~literalOp indexOf &literal:"b", "a-b"~literalOp Substring &index:1, "--a-"~literalOp trimStart &char:("-"@0)).
// expect: 2,-b,a-
console writeLine:("-a-"~literalOp split &char:("-"@0) length, literalControl toArray:"é!").  // expect: 3,é,!
