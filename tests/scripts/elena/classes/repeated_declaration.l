#symbol a = 1.
#class a { }  // expect syntax error: already declared
1.
