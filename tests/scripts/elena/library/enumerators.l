#var a := (1, 2, 3).
#var e := a enumerator.
console writeLine:(e available, e next, e get, e index, e available).  // expect: false,true,1,0,true
e set &index:2 set:9.
console writeLine:(a, e next, e next, e available, e reset next, e get).  // expect: 1,2,9,false,false,false,true,1
"ab" enumerator set &index:0 set:"x".  // expect runtime error: does not understand
