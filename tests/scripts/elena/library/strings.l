#var s := "héllo".
console writeLine:(s + s@1, s clone, s literal, emptyLiteralValue length, s >= "hz").  // expect: hélloé,héllo,héllo,0,true
console writeLine:(s indexOf &index:3 &char:(s@2), s indexOf &index:5 &literal:"o").  // expect: 3,-1
console writeLine:(s Substring &index:5 &length:0 length, s insert &index:0 &literal:"¡", s delete &index:1 &length:4).
// expect: 0,¡héllo,h
