#var b := TextBuffer new << "añ" << 12 << ("z"@0).
console writeLine:(b length, b@1, b Substring &index:1 &length:2, b indexOf &index:0 &char:("2"@0)).  // expect: 5,ñ,ñ1,3
console writeLine:(b delete &index:0 &length:1 set &length:2 literal, b clear length).  // expect: ñ1,0
b set &length:1.  // expect runtime error: out of range
