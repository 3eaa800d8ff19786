#class A { #method => ("parent" + ""). }
#class B : A { #method both = ($super length, $self length). #method => ("child" + ""). }
console writeLine:(B new both).  // expect: 6,5
