#class A {
    #field v.
    #constructor new:x [ v := x ]
    #constructor early:x [ x ? [ ^ 0. ]. v := "late". ]
    #method v = v.
}
console writeLine:(A new:1 v, A early:true v, A early:false v).  // expect: 1,nil,late
