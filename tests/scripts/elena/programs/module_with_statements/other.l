#symbol x = 1.
console writeLine:x.
