// With a Variable among the keys, no index can find the pairs.
#var key := Variable new:"z".
#var d := Dictionary new &default:"none" set &key:key &value:1.
key << "a".
d set &key:"a" &value:2 set &key:"b" &value:3.
console writeLine:(d length, d getAt &key:"a", d getAt &key:"b", d getAt &key:"c").  // expect: 2,2,3,none
console writeLine:(d remove &key:"a" remove &key:"c", d getAt &key:"b").  // expect: b:3,3
