#var buffer := TextBuffer new.
buffer~textOp write:12345 &paddingLeft:3 &with:"." ~textOp write:"é" &padding:4 &with:"." ~textOp write:"x" &length:-1.
console writeLine:buffer.  // expect: 12345.é..
