// Arrays: counts the primes up to N by crossing out multiples.
#var limit := convertor toInt:(console readLine).
#var isPrime := Array new &length:(limit + 1).
control from:1 &to:limit &do: number [ isPrime@number := true ].

#var primes := 0.
control from:2 &to:limit &do: number
[
    isPrime@number ?
    [
        primes := primes + 1.
        #var multiple := number * number.
        #loop (multiple <= limit) ? [ isPrime@multiple := false. multiple := multiple + number. ].
    ].
].
console writeLine:primes.
