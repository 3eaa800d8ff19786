#var v := Variant new:" 12 ".
console writeLine:(v int, v long, v real, v literal length).  // expect: 12,12,12.0,4
console writeLine:(Integer new << v, Real new << v, (String new << v) length).  // expect: 12,12.0,4
Integer new << Variant new:"1.5".  // expect runtime error: "1.5" is not an integer
