console writeLine:1e3.  // expect syntax error at 1:19: suffix
