#var add := (:x) [ self + x ].
console writeLine:(40~add eval:2, Wrap(add, 1):2).  // expect: 42,3
