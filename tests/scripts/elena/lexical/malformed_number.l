console writeLine:12abc.  // expect syntax error at 1:19: expected a number
