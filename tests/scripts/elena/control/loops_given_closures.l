#var n := Integer new.
#var more := [ n < 2 ].
#var count := [ console write:n. n += 1. ].
#var show := (&int:i) [ console write:i ].
control while:more &do:count.
control do:count &until:[ true ].
control while:[ (n += 1) < 6 ].
control forrange &int:n &int:4 &do:show.
control forrange &int:9 &int:2 &int:3 &do:show.
console writeLine.  // expect: 012654963
control from:(Integer new:1) &to:2 &do:printingLn.
// expect: 1
// expect: 2
control for:("z" enumerator) &do:printingLn.  // expect: z
