// A mutable number or String is stored as the value that it has then.
#class Any { #method equal:other = true. }
#var key := Integer new:1.
#var text := String new:"a".
#var d := Dictionary new set &key:"first" &value:0 set &key:key &value:"boxed" append &key:text &value:"text".
key << 2.
text += "b".
console writeLine:(d getAt &key:1, d getAt &key:2, d getAt &key:"a", d getAt &key:(Any new)).  // expect: boxed,nil,text,0
