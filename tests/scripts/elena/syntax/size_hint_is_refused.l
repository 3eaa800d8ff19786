#class A { #field(size:4) data. }  // expect syntax error: 'size:' is not supported
1.
