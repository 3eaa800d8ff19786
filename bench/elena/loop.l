// Integers wider than 32 bits: adds the squares of 1 to N, modulo a prime.
#var sum := 0.
control from:1 &to:(convertor toInt:(console readLine)) &do: i [ sum := (sum + i * i)~intOp mod:1000003 ].
console writeLine:sum.
