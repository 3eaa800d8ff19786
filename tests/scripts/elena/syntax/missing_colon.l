console writeLine("a").  // expect syntax error at 1:18: expected ':'
