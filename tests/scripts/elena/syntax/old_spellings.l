#class Pair { #field a, b. #method ::sum = a + b. }
#class Named <- Pair { #method ::name = "pair". }
#var three := 1, 2, 3.
#var o := { ::one = 1; two [ ^ 2. ]; }.
console write "sum " writeLine:Named(4, 5)::sum.  // expect: sum 9
console writeLine:three::length:o::one:o::two.    // expect: 312
