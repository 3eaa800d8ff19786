#symbol upTo = n [ #var d := Dictionary new. control from:1 &to:n &do: i [ d set &key:i &value:i. ]. d ].
#var d := upTo:4.
control foreach:d &do: p [ console write:(p key). d remove &key:(p key). ].
console writeLine:" ":(d length).  // expect: 1234 0

// An earlier pair, a later one, and one that is added.
d := upTo:6.
control foreach:d &do: p [
    console write:(p key).
    p key == 3 ? [ d remove &key:1 remove &key:4 set &key:7 &value:7. ].
].
console writeLine.  // expect: 123567

d := upTo:1000.
#var visits := 0.
control for:(d enumerator) &do: p [ visits := visits + 1. p key~intOp mod:10 == 0 ! [ d remove &key:(p key). ]. ].
console writeLine:(visits, d length, d@49 key).  // expect: 1000,100,500

#var e := d enumerator set &index:2.
d remove &index:0.
console writeLine:(e index, e get key, e available, e reset available).  // expect: 1,30,true,false
