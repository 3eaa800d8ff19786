#class A : other'B { }  // expect syntax error: inherits from itself
1.
