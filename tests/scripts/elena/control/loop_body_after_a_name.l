// The grammar alone would take each `name [ ... ]` here for a closure.
#var i := Integer new.
#var n := 3.
#loop i < n [ console write:i. i += 1. ].
#loop i less:n [ console write:"never". ].
#var limits := (0, 5).
#var k := 1.
#loop i < limits@k [ console write:i. i += 1. ].
#var goesOn := true.
#loop goesOn [ console write:"x". goesOn := false. ].
#loop i greater:n [ i -= 1. ] | ifFailed:[ false ].
console writeLine:i.  // expect: 01234x3

// A name that is no variable's is still a parameter.
#var left := List new += 1 += 2.
#loop left remove &index:0 ~enumerable seek: item [ console writeLine:item. true ].  // expect: 2
