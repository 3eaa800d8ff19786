#symbol two = { <= &int:2. }.
#symbol half = { <= &real:0.5r. }.
console writeLine:(Integer new:two += two, Real new:two *= half).  // expect: 4,1.0
Integer new += half.  // expect runtime error: does not understand append(1)
