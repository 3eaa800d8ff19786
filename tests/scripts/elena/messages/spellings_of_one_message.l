#class(role) R {
    #method get &width = 1.
    #method evaluate &area:n = n.
    #method eval &width = "eval".
    #method get &next = "get".
    #method next = "verb".
}
console writeLine:(R width, R area:2, R eval &area:3, R eval &width, R get &next, R next).
// expect: 1,2,3,eval,get,verb
