1 + 2 := 3.  // expect syntax error at 1:1: before ':='
