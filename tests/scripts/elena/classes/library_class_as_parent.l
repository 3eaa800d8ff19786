#class B : Integer { }  // expect syntax error: cannot be a parent
1.
