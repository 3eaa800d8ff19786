#class(sealed) A { }
#class B : A { }  // expect syntax error: sealed
1.
