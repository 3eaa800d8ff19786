Dictionary new@"a" := 1.  // expect runtime error: Dictionary does not understand setAt(2) with LiteralValue; '@' takes a position
