// Each item swaps with every later one that it does not come before: b2 a1 c1, a1 b2 c1, c1 b2 a1, c1 a1 b2.
console writeLine:(("b2", "a1", "c1")~indexable sort:(:x:y) [ x@1 < y@1 ]).  // expect: c1,a1,b2
