console writeLine:(convertor toInt:" +12 ", convertor toLong:"123456789012345678901", convertor toReal:"-1e2", convertor toInt:(Real new:1.9r)).
// expect: 12,123456789012345678901,-100.0,1
console writeLine:(convertor toLiteral:-35 &base:36, convertor save:"4" &to:(Real new)).  // expect: -Z,4.0
console writeLine:(convertor toReal:"" | onFormatError: e [ "empty" ]).  // expect: empty
convertor toLiteral:1 &base:37.  // expect runtime error: base
