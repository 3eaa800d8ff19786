#var a := 8.
console writeLine:(-a).  // expect syntax error at 2:20: expected an expression
