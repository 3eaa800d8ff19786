#symbol first = (:limit) [ control while:true &do:[ ^ limit. ]. 0 ].
console writeLine:(first:3, control do:[ ^ 4. ] &until:[ false ]).  // expect: 3,4
