#class Odd { #method equal:x = { not = "negated". }. }
console writeLine:(Odd new != 1, nil != 1, nil != nil, "a" != "a", 1 != "1").
// expect: negated,true,false,false,true
