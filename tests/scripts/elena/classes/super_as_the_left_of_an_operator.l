#class A { #method add:x = x + 1. #method getAt:i = i * 2. #method eval:x = x * 3. }
#class B : A { #method add:x = ($super + x) + $super@x + ($super:x). }
console writeLine:(B new + 10).  // expect: 61
