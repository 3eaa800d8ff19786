console writeLine:(4~intOp isEven, -3~intOp isOdd, (Integer new:-7)~intOp mod:(Integer new:4), -4~mathOp Abs).
// expect: true,true,-3,4
console writeLine:(0~mathOp Exp, 1~mathOp Ln, 0~mathOp Sin, 0~mathOp Cos, 1~mathOp Arctan * 4, -0.5r~mathOp Rounded == 0).
// expect: 1.0,0.0,0.0,1.0,3.141592653589793,true
console writeLine:(0.0r~mathOp isZero, 1~mathOp isPositive, 0~system'math'mathOp isNegative).  // expect: true,true,false
1~intOp mod:0.  // expect runtime error: Division by zero
