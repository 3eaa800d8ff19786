#var c := Combinator new:((1, 2, 3), (1, 2, 3)).
console writeLine:(c get, c next, c get, c get == c get, c next, c next, c next, c get).
// expect: nil,true,1,2,false,true,true,false,nil
console writeLine:(c reset next, c get, CombinatorWithRepetition new:((1, 2), ()) next).  // expect: true,1,2,false
