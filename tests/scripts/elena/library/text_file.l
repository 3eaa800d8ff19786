// The file starts with a byte-order mark.
textFileControl forEachLine:"_lines.txt" &do: line [ console write:(line length):" " ].
console writeLine.  // expect: 5 0 4
