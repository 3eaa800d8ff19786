#var d := Dictionary new append &key:"k" &value:1 append &key:"k" &value:2.
console writeLine:(d getAt &key:"k").  // expect: 1
listControl sort:d &with:(:a:b) [ a value > b value ].
console writeLine:(d getAt &key:"k", d First value).  // expect: 2,2
