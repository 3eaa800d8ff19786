#class A { #field a. #field(type:real) b. }
#class B : A { #field c. #method all = (a, b, c). }
console writeLine:(B() all):" ":(B(1, 2) all):" ":(B(1, 2, 3) all).  // expect: nil,0.0,nil 1,2.0,nil 1,2.0,3
B(1, 2, 3, 4).  // expect runtime error: fewer fields
