#symbol lazy = { and:f = f eval + 1. or:f = "or". }.
console writeLine:(lazy and:[ 2 ], lazy || [ 1 / 0 ], 6 && 3).  // expect: 3,or,2
