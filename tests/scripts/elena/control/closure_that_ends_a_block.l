// The parameter of each inner closure has the name of a variable.
#symbol const = (:x) [ x [ 4 ] ].
#symbol measure = (:x) [ x [ x length ]. ].
#class Maker { #method make:x [ x [ #var y := x * 2. ^ y + 1. ] ] }
console writeLine:(const:1 eval:2, measure:1 eval:"abc", Maker make:1 eval:5).  // expect: 4,3,11

#var x := 1.
#var kept := x > 0 ? [ x [ console writeLine:"called". ] ].
console writeLine:"made".  // expect: made
kept:0.  // expect: called
