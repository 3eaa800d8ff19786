#var seen := Array new &length:3.
control from:1 &to:200 &do: i [ seen@(randomGenerator:3) := 1. seen@(randomControl new:3) := 1. ].
console writeLine:seen.  // expect: 1,1,1
#var shuffled := randomControl randomize:3 &array:(1, 2, 3, 4).
console writeLine:(shuffled@3):" ":(arrayControl sort:shuffled).  // expect: 4 1,2,3,4
