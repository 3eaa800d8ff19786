#var items := (3, 2, "one", 0).
arrayControl sort:items | ifFailed:[ console writeLine:items ].  // expect: 3,2,one,0
