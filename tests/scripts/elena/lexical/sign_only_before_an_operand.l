#var a := 8.
console writeLine:(a-3, a -3, a - -3, a*-1, a<-1).  // expect: 5,5,11,-8,false
