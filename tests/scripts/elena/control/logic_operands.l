#var yes := [ true ].
console writeLine:(true and:yes, false or:yes, true xor:yes, true ^^ false, true and:(Boolean new:false)).
// expect: true,true,false,true,false
true and:5.  // expect runtime error: and(1)
