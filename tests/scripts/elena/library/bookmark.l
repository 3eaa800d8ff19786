#var b := Bookmark new:"a;bc" += ";d".
console writeLine:(b find:";", b Marked, b mark index, b find:";", b Marked).  // expect: true,a,2,true,bc
b delete &length:1 insert:"--".
console writeLine:(b literal, b index, b find:";", b Marked, b mark length).  // expect: a;bc--d,6,false,bc--d,0
