#var a := Array new &length:2.
console writeLine:(a setAt &index:1 &object:5, (a@0 := 4) == a, a array == a, a clone == a).  // expect: 4,5,true,true,false
console writeLine:((a + a) length, a literal length).  // expect: 4,3
