// A closure that nothing could run is not what these statements mean.
#symbol limit = 3.
#var yes := true.
#var no := false.
yes [ console writeLine:"ran". ].  // expect: ran
no [ console writeLine:"never". ].
#var i := 0.
#var n := 2.
i != n [ console writeLine:"unequal". ].  // expect: unequal
control from:1 &to:2 &do: k [ yes [ console write:k. ]. ].
console writeLine.  // expect: 12

#var twice := [ n [ n * 2 ] ] eval.
console writeLine:(twice:21).  // expect: 42

#loop i less:limit [ i := i + 1. ].
#loop yes := n < i [ n := n + 1. ].
console writeLine:i:" ":n.  // expect: 3 3
