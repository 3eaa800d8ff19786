#class A { #method => 1. #method => 2. }  // expect syntax error: already declared
1.
