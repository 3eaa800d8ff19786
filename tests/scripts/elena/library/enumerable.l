#var s := "abc".
s~enumerable run: c [ console write:c ].
console writeLine:(s~enumerable seek: c [ c > "a" ], s~enumerable find:"z", s~enumerable getAt:2, s~enumerable Last).
// expect: abcb,nil,c,c
console writeLine:(s~enumerable array length).  // expect: 3
s~enumerable getAt:3.  // expect runtime error: OutOfRangeException
