// One site sends three messages to two classes, and at last one that is not understood.
#class Disc { #method <= &disc:$self. }
#class Square { #method <= &square:$self. }
#class Blob { #method <= &blob:$self. }
#class Corners { #method of &disc:s = 0. #method of &square:s = 4. #method of &blob:s = 100. }
#class Sides { #method of &disc:s = 1. #method of &square:s = 40. }
#class(role) Ask { #method tool:tool &shape:shape = tool of::shape. }

#var shapes := (Disc new, Square new).
#var tools := (Corners new, Sides new).
#var sum := 0.
control from:0 &to:39999 &do: i [ sum := sum + Ask tool:(tools@((i / 2) and:1)) &shape:(shapes@(i and:1)) ].
console writeLine:sum.  // expect: 450000
console writeLine:(Ask tool:(tools@0) &shape:(Blob new)).  // expect: 100
console writeLine:(Ask tool:(tools@1) &shape:(Blob new) | ifFailed:[ "none" ]).  // expect: none
