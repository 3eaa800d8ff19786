#class(role, colour:blue) Base { #method name = "base". #method greet = self literal + $self name. }
#class(role) Derived : Base { #method name = "derived/" + $super name. }
console writeLine:(1~Derived greet).  // expect: 1derived/base
