#symbol o = { set &x:v = v * 2. sum:a::rest = a + rest length. }.
console writeLine:(o~%(set&x)(1) eval:4, o~%sum(1,) eval:5 &:0:0).  // expect: 8,7
o~%sum(1,) eval:5.  // expect runtime error: eval(1)
