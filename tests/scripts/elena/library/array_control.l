#var a := arrayControl toArray:(List new += 3 += 1.5r += 2).
console writeLine:(arrayControl sort:a).  // expect: 1.5,2,3
arrayControl exchange:0 &with:2 &in:a.
console writeLine:a:" ":(arrayControl find:2 &in:a, arrayControl ifExist:nil &in:(1, nil), arrayControl ifExist:4 &in:a).
// expect: 3,2,1.5 2,true,false
