#var s := Struct(%count, Integer new, %(a&b), (:x:y) [ x - y ]).
s append &count:5.
console writeLine:(s count, s a:9 &b:2).  // expect: 5,7
s other.  // expect runtime error: get&other(0)
