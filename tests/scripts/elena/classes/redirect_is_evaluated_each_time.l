#static calls = Integer new.
#class A { #method => ((calls += 1) number). }
#class B : A { }
console writeLine:(B new literal, B new negative).  // expect: 1,-2
