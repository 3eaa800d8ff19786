#symbol o = { take::all = all length. take:a::rest = a + rest length. eval::items = "open eval". }.
console writeLine:(o take &:1:2, o take:10 &:1:2:3, o eval &:1).  // expect: 2,13,open eval
o take:1:2 &:3.  // expect runtime error: eval&take(2,)
