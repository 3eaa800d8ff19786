#var list := List new += 1 += 2 += 3.
list setAt:0:7 remove &index:1.
console writeLine:(list literal, list First, list length, list clear length).  // expect: 7,3,7,2,0
list First.  // expect runtime error: out of range
