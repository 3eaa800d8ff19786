// Closures: each of N is made, called once and dropped.
#symbol makeAdder = (:amount) [ value [ value + amount ] ].

#var sum := 0.
control from:1 &to:(convertor toInt:(console readLine)) &do: amount
[
    #var add := makeAdder:amount.
    sum := add:sum ~intOp mod:1000003.
].
console writeLine:sum.
