console writeLine:(%add(1) == %add(1), %add(1) == %add(2), %(a&b) == %(a&b), %a == %a(0), %f(1,) == %f(1)).
// expect: true,false,true,false,false
