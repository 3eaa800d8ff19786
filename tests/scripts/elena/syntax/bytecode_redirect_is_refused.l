#class A { #method => <handler>. }  // expect syntax error: not supported
1.
