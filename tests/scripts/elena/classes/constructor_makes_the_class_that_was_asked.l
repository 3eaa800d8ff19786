#class A { #field v. #constructor of:x [ v := self name + x. ] #method name = "A". #method v = v. }
#class B : A { #method name = "B". }
console writeLine:(A of:"1" v, B of:"2" v).  // expect: A1,B2
