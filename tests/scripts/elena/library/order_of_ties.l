// Items of which neither comes before the other keep their order.
console writeLine:(("b2", "a1", "c1")~indexable sort:(:x:y) [ x@1 < y@1 ]).  // expect: a1,c1,b2
console writeLine:(arrayControl sort:(2, 1.0r, 1, 2.0r, Integer new:0)).  // expect: 0,1.0,1,2,2.0

// Each item is its key times 1000 plus its place, so a stable sort by key leaves them all rising.
#var unsorted := 0.
control from:0 &to:40 &do: size [
    #var items := arrayControl new &length:size &each: i [ (i * 7 + size)~intOp mod:5 * 1000 + i ].
    #var expected := arrayControl sort:(items clone) literal.
    items~indexable sort:(:a:b) [ a / 1000 < b / 1000 ] literal == expected ! [ unsorted := unsorted + 1 ].
].
console writeLine:unsorted.  // expect: 0
