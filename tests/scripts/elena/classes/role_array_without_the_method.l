#class(role) R { #method a = 1. }
console writeLine:(RoleArray(Object new, R) a).  // expect: 1
RoleArray(R) b.  // expect runtime error: RoleArray does not understand get&b(0)
