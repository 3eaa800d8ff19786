#symbol double = (:x) [ x * 2 ].
console writeLine:(scriptControl load &literal:"tape_script'double.eval(-1.5).add(1);").  // expect: -2.0
#symbol fails = (:text) [ scriptControl load &literal:text | onFormatError: e [ "bad" ] ].
console writeLine:(fails:"console", fails:"[[ #define ]]", fails:"no'such", fails:"1 2", fails:"").  // expect: bad,bad,bad,bad,nil
