#class A { #method read &out'int:n [ ] }  // expect syntax error: not supported
1.
