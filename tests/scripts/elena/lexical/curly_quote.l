console writeLine:“a”.  // expect syntax error at 1:19: curly quote
