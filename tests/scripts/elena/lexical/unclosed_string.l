// expect syntax error at 2:24: to close the string
console writeLine:"abc.
