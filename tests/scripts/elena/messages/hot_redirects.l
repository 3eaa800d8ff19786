#class Named { #field name. #method greet:whom = self title + name + whom. #method add:n = n + 1. }
#class Polite { #field inner. #method title = "Dr ". #method => inner. }
#class Computed { #field inner. #method title = "". #method => (inner@0). }
#class Heir : Polite { #method greet:whom = $super greet:whom + "!". }
#var all := (Polite(Named("A")), Computed(Array(Named("B"))), Heir(Named("C")), Polite(Polite(Named("D")))).
#var sum := 0.
#var last := Array new &length:4.
control from:0 &to:199 &do: i [
    last@(i and:3) := all@(i and:3) greet:".".
    sum := sum + (all@(i and:3) + 1).
].
console writeLine:last:" ":sum.  // expect: Dr A.,B.,Dr C.!,Dr D. 400
console writeLine:(all@0~classOp respondsTo &message:%greet(1)).  // expect: false
all@1 vanish.  // expect runtime error: Computed does not understand get&vanish(0)
