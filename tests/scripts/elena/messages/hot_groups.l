// One site meets groups whose members differ, so no route may be remembered by the group's class alone.
#class Doubler { #method size = self base * 2. }
#class Tripler { #method size = self base * 3. }
#class Silent { }
#class Thing { #method base = 10. #method size = 1. }

#var groups := (Wrap(Doubler new, Thing new), Wrap(Tripler new, Thing new),
                Extension(Doubler new, Thing new), Extension(Silent new, Thing new)).
#var sum := 0.
control from:0 &to:39999 &do: i [ sum := sum + groups@(i and:3) size ].
console writeLine:sum.  // expect: 710000
