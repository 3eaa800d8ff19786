// flags: --print
#symbol program = [ (1, "a", 2.0r) ].  // expect: 1,a,2.0
