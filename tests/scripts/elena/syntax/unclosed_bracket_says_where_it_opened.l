#var f := [ 1.
  2 ).  // expect syntax error at 2:5: to close the '[' at line 1, column 11
