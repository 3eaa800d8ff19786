#var s := String new.
#var copy := ((s << "abc") += (1, 2)) clone.
s insert &index:0 &literal:"é" delete &index:1 &length:2.
console writeLine:(s, copy, s@0, s + "!", s < "z", s Substring &index:1 &length:1).  // expect: éc1,2,abc1,2,é,éc1,2!,false,c
s += s.
console writeLine:(s length, s clear length).  // expect: 10,0
