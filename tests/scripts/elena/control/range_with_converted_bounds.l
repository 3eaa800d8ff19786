control forrange &int::("a"@0) &int::(Integer new:98) &do:(&int:i) [ console write:i:" " ].
console writeLine.  // expect: 97 98
