console writeLine:("abc"~%length get).  // expect: 3
"abc"~%length size.  // expect runtime error: get&size(0)
