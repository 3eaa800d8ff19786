// With a mutable key among them, no index can find the pairs.
#var d := Dictionary new &default:"none" set &key:(String new:"a") &value:1.
d set &key:"a" &value:2 set &key:"b" &value:3.
console writeLine:(d length, d getAt &key:"a", d getAt &key:"b", d getAt &key:"c").  // expect: 2,2,3,none
