#symbol maybe = { then:a &else:b = a eval + b eval. else:a = "else". }.
#var n := 1.
console writeLine:(maybe then:[ n ] &else:[ ^ n + 1. ], maybe else:[ 1 / 0 ]).  // expect: 3,else
#var act := [ "closure" ].
console writeLine:(true then:act, true else:act, false then:act &else:act, false else:[ n := 5 ], n).
// expect: closure,nil,closure,5,5
