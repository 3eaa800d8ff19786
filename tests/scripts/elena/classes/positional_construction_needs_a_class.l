#var f := x [ x ].
f(1).  // expect syntax error: 'f' is not a class
