#class A { #method => Object new. }  // expect syntax error at 1:30: goes in brackets
1.
