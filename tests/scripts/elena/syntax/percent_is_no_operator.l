console writeLine:(7 % 2).  // expect syntax error: a remainder is written 'a~intOp mod:b'
