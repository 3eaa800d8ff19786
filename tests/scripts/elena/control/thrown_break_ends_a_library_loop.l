#class Done : BreakException { }
console writeLine:(control foreach:"abc" &do: c [ #throw Done(c). ]).  // expect: a
#var stop := [ #break 7. ].
console writeLine:(control while:true &do:[ stop eval ], control do:stop).  // expect: 7,7
