console writeLine:system’true.  // expect syntax error: a curly apostrophe
