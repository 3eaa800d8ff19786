console writeLine:(arrayControl new &length:3 &each: i [ #break "each". ]).  // expect: each
console writeLine:(listControl sort:(2, 1) &with:(:a:b) [ #break "sort". ]).  // expect: sort
console writeLine:(matrixControl new &m:1 &n:1 &each:(:i:j) [ #break "matrix". ]).  // expect: matrix
console writeLine:(enumControl forEachWord:"a b" &do: w [ #break w. ]).  // expect: a
