#var n := Integer new:9223372036854775807.
#var r := Real new:1.
#var two := 2.
#var half := 0.5r.
n += two. n /= Integer new:3. n -= Long new:3074457345618258600. n *= Variable new:two.
r += two. r *= half. r -= Real new:1. r /= n.
console writeLine:n:" ":(r * 12).  // expect: 6 1.0
