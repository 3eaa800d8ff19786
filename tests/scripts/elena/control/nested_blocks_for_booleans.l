#class Always { #method and:block = block eval. #method then:block = block eval. }
#var n := 0.
console writeLine:(true && [ n := n + 1. true && [ #var m := n + 1. Always && [ true && [ m == 2 ] ] ] ]).  // expect: true
Always then:[ true then:[ #var twice := [ n * 2 ]. console writeLine:(twice eval). ]. ].  // expect: 2

// Such a block is a closure to `^` and `#break`, though it is compiled in place.
console writeLine:(true then:[ true ? [ ^ "early". ]. "late" ]).  // expect: early
console writeLine:(control do:[ #loop (true) ? [ true then:[ #break "out of both". ]. ]. "out of one" ]).  // expect: out of both

// Each level is lowered twice, which must not double the work at each.
console writeLine:(true && [ true && [ true && [ true && [ true && [ true && [ true && [ true && [ true && [ true && [ true && [ true && [ true && [ true && [ true && [ true && [ true && [ true && [ true && [ true && [ true && [ true && [ true && [ true && [ true && [ true && [ true && [ true && [ true && [ true && [ true && [ true && [ true && [ true && [ true && [ true && [ true && [ true && [ true && [ true && [ true ] ] ] ] ] ] ] ] ] ] ] ] ] ] ] ] ] ] ] ] ] ] ] ] ] ] ] ] ] ] ] ] ] ] ] ] ] ] ] ]).  // expect: true
