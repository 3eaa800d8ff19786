#class Any { #method equal:other = true. }
#var key := Integer new:1.
#var d := Dictionary new set &key:"first" &value:0 set &key:key &value:"boxed".
key << 2.
console writeLine:(d getAt &key:1, d getAt &key:2, d getAt &key:(Any new)).  // expect: nil,boxed,0
