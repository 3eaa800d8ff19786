console writeLine:(1~classOp Name, "a"~classOp Name, (List new)~classOp Name, (1, 2)~classOp Name).
// expect: system'IntNumber,system'LiteralValue,system'collections'List,system'Array
