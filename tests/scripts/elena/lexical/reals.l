// A real has a point or an exponent, and ends in r.
console writeLine:(1.25r, 3.r, .5r, 2e2r, 25E-1r, -1.e1r).  // expect: 1.25,3.0,0.5,200.0,2.5,-10.0
// Here the dot ends the statement, since a name follows.
#var result := 5.result := result + 1.
console writeLine:result.  // expect: 6
