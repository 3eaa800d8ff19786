#class Seven { #method <= &int:7. }
#class Countable { #method int = 1. }
console writeLine:(1 + Seven new, 7 == Seven new, 8 > Seven new, ("a", "b")@(Countable new)).
// expect: 8,true,true,b
console writeLine:(1 + Countable new | ifFailed:[ "does not dispatch" ]).  // expect: does not dispatch
