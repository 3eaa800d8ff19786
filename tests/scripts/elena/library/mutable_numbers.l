#var n := Long new.
n << 9223372036854775807. n += 1.
console writeLine:n.  // expect: 9223372036854775808
n /= 4611686018427387904. n -= n.
console writeLine:(n, n == 0, n shift:1, (Real new:1 *= 3 -= 0.5r) number).  // expect: 0,true,0,2.5
console writeLine:(n /= 0 | onInvalidArgumentError: e [ e Message ]).  // expect: Division by zero
n += 0.5r.  // expect runtime error: Long does not understand append(1)
