#class A { #field inner. #method name = "outer". #method => inner. }
console writeLine:(A(5) missing | name).  // expect: outer
