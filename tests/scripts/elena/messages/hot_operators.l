// Each site is run often enough for machine code, with several classes and with answers that are no booleans.
#class Money
{
    #field cents.
    #constructor new:amount [ cents := amount. ]
    #method cents = cents.
    #method add:other = Money(cents + other cents).
    #method multiply:factor = Money(cents * factor).
    #method less:other = cents < other cents.
}
#class Coupon : Money { #method less:other = Boolean new:($super < other). }
#class Counted : Money { #method greater:limit [ cents := cents - 1. ^ cents > limit. ] }

#var purse := (Money new:1, Coupon new:2, Counted new:3).
#var total := Money(0).
#var cheap := 0.
#var same := 0.
control from:0 &to:299 &do: i [
    #var item := purse@(i~intOp mod:3).
    total := total + item * 2 + (Coupon new:0) + (Money new:0).
    item < purse@2 ? [ cheap := cheap + 1 ].
    item == purse@1 ? [ same := same + 1 ].
    item != nil ! [ same := -1 ].
].
console writeLine:(total cents, cheap, same).  // expect: 1200,200,100

// A loop's test sends once for each turn, also when the interpreter steps in to count.
#var left := Counted new:5000.
#var turns := 0.
#loop (left > 0) ? [ turns := turns + 1 ].
console writeLine:turns.  // expect: 4999
