#symbol shifted = (:value:count) [ value shift:count ].
#class Dial { #method shift:count = count. }

control from:1 &to:30000 &do: i [ shifted:i:((i and:3) - 2) ].
console writeLine:(shifted:5:-2, shifted:-5:1, shifted:5:0).  // expect: 20,-3,5
console writeLine:(shifted:1:-64).                            // expect: 18446744073709551616
console writeLine:(shifted:3:(Integer new:-1)).               // expect: 6
console writeLine:(shifted:(Dial new):-2).                    // expect: -2
console writeLine:(shifted:(Variable new:1):-3).              // expect: 8
