#class A { #method m = 1 }  // expect syntax error at 1:26: expected '.'
1.
