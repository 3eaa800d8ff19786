#class Named { #method literal = String new:"named". }
console write:nil:true:(Named new):(1, (2, 3)) writeLine.  // expect: niltruenamed1,2,3
console writeLine:(consoleEx == console).  // expect: true
console writeLine:"a":(Object new).  // expect runtime error: get&literal(0)
// expect: a
