#var a := ((0, 2, 1), (1, 0, 3), (4, 5, 6)).
console writeLine:(matrixControl determinantOf:a, matrixControl determinantOf:((1, 2), (2, 4))).  // expect: 17.0,0.0
console write:(matrixControl toLiteral:(matrixControl differenceOf:Array((5, 5)):Array((1, 2)))).  // expect: 4,3
console writeLine:(matrixControl productOf:Array((1, 2)):(Array(3), Array(4))).  // expect: 11.0
matrixControl sumOf:a:Array((1, 2)).  // expect runtime error: do not fit
