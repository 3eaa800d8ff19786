#var w := Wrap(Object new, 1).
console writeLine:(w == w, w == 1, Extension(Object new, 5) == 5).  // expect: true,false,true
