#var boxes := (Integer new:1, Integer new:2, Integer new:3).
#var copy := boxes~indexable deepClone.
boxes@0 += 10.
console writeLine:(boxes~indexable exchange &int:0 &int:2):" ":(copy~indexable Subarray &index:1 &length:2).
// expect: 3,2,11 2,3
console writeLine:(copy~indexable set &each: i [ i * i ]):" ":("ab"~indexable array).  // expect: 0,1,4 a,b
copy~indexable Subarray &index:2 &length:2.  // expect runtime error: OutOfRangeException
