// A character equals its code and the string of it, whichever of them was stored first.
#var a := "a"@0.
#var letters := Dictionary new set &key:a &value:1.
console writeLine:(letters getAt &key:a, letters getAt &key:"a", letters getAt &key:97).  // expect: 1,1,1
letters set &key:"b" &value:2 set &key:99 &value:3.
console writeLine:(letters getAt &key:("b"@0), letters getAt &key:("c"@0)).  // expect: 2,3
letters remove &key:("b"@0).
console writeLine:letters.  // expect: a:1,99:3
