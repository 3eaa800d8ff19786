#var p := ParallelEnumerator new:((1, 2, 3), "ab").
control for:p &do: row [ console write:row:" " ].
console writeLine:(p get):" ":(p reset next):" ":(p get).  // expect: 1,a 2,b nil true 1,a
