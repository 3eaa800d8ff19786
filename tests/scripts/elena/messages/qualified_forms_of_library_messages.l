console writeLine:(1 add &int:2, "a" add &literal:"b", (5, 6) getAt &index:1, Real new::2, 1 equal &real:1.0r).
// expect: 3,ab,6,2.0,true
console writeLine::"dispatched".  // expect: dispatched
#class Own { #method add:x = 1. }
Own new add &int:1.  // expect runtime error: add&int(1)
