#var limits := ({ int = 2. }, Variant new:"2", Integer new:2, Real new:2.5r, Variable new:2, 2.5r).
control foreach:limits &do: limit [ control from:1 &to:limit &do: i [ console write:i ] ].
console writeLine.  // expect: 121212121212
control from:1 &to:nil &do: i [ i ].  // expect runtime error: does not understand
