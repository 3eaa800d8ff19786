#symbol a = 1
#symbol b = 2.  // expect syntax error at 2:1: expected '.'
