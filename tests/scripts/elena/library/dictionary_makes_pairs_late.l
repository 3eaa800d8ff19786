// Values that were stored before any pair was asked for keep their order, and a pair's change is seen.
#var d := Dictionary new.
control from:1 &to:20 &do: i [ d set &key:(21 - i) &value:i ].
d set &key:20 &value:"again".
console writeLine:(d length, (d@0) key, (d@0) value, (d@19) key).  // expect: 20,20,again,1
(d@1) set &value:"changed".
d set &key:"late" &value:0.
console writeLine:(d length, d getAt &key:19, (d@20) key).  // expect: 21,changed,late
d clear.
d set &key:19 &value:"new".
console writeLine:(d length, d getAt &key:19, d getAt &key:20).  // expect: 1,new,nil
