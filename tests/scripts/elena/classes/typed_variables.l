#var(type:long) n := "a"@0.
#var(type:real) r.
n -= 7. n /= 4. r << n. r *= 0.5r.
console writeLine:n:" ":r.  // expect: 22 11.0
n := 1.5r.  // expect runtime error: get&int(0)
