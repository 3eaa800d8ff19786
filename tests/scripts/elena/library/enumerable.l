#var s := "abc".
s~enumerable run: c [ console write:c ].
console writeLine:(s~enumerable seek: c [ c > "a" ], s~enumerable find:"z", s~enumerable getAt:2, s~enumerable Last).
// expect: abcb,nil,c,c
console writeLine:(s~enumerable array length).  // expect: 3
console writeLine:(s~enumerable getAt:3 | onOutOfRangeError: e [ e Message ]).  // expect: index 3 is out of range
