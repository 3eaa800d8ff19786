console writeLine:"%1114112".  // expect syntax error at 1:20: code point
