"abc" Substring &index:1.  // expect runtime error at 1:7: LiteralValue does not understand eval&Substring&index(1)
