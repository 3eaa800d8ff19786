#class Countdown { #field n. #method enumerator = $self. #method next = (n := n - 1) > 0. #method get = n. }
#var sum := 0.
console writeLine:((1, 2, 3)~enumerable run: x [ x == 2 ? [ ^ nil. ]. sum := sum + x. ], sum).  // expect: nil,4
console writeLine:(Countdown(9)~enumerable run: x [ x == 5 ? [ #break x * 2. ] ]).  // expect: 10
console writeLine:(Countdown(9)~enumerable seek: x [ x < 4 ], "abc"~enumerable seek: c [ c > "c" ]).  // expect: 3,nil
#var leave := [ #break "left". ].
console writeLine:((1, 2)~enumerable seek: x [ leave eval ]).  // expect: left
#var isBig := x [ x > 1 ].
console writeLine:((1, 2, 3)~enumerable seek:isBig).  // expect: 2
