#class A { #method show &int:n = "int " + n literal. }
#class B : A { #method show &int:n = "never". #method test:x = $super show::x. }
#class(role) R { #method show &literal:s = self + s. }
console writeLine:(B new test:(Integer new:4)).  // expect: int 4
console writeLine:("a"~R show::(String new:"b")).  // expect: ab
