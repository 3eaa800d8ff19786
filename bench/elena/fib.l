// Calls: Fibonacci number N, computed by its definition.
#symbol fib = (:k) [ k < 2 ? [ k ] ! [ fib:(k - 1) + fib:(k - 2) ] ].

console writeLine:(fib:(convertor toInt:(console readLine))).
