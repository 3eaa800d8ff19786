#class C0 { #method v = 0. }
#class C1 { #method v = 1. }
#class C2 { #method v = 2. }
#class C3 { #method v = 3. }
#class C4 { #method v = 4. }
#class C5 { #method v = 5. }
#class C6 { #method v = 6. }
#class C7 { #method v = 7. }
#var all := (C0 new, C1 new, C2 new, C3 new, C4 new, C5 new, C6 new, C7 new).
#var sum := 0.
control from:0 &to:399 &do: i [ sum := sum + all@(i and:7) v ].
console writeLine:sum.  // expect: 1400
