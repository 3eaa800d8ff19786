#symbol o = { take &int:n = n + 1. }.
console writeLine:(o missing | take::"text" | take::4).  // expect: 5
