#static calls = Integer new.
#symbol counted = (calls += 1) number.
#var s := Symbol new &literal:"symbol_by_name'counted".
console writeLine:(s negative, s negative).  // expect: -1,-2
Symbol new &literal:"symbol_by_name'absent".  // expect runtime error: no symbol
