#var a := (1, 2).
console writeLine:(a clear | ifFailed:[ "no clear" ], a remove &index:0 | ifFailed:[ "no remove" ]).  // expect: no clear,no remove
a += 3.  // expect runtime error: Array does not understand append(1)
