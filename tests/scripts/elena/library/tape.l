console writeLine:(Tape(2, 1, "abcd", %(Substring&index&length)(2)) eval, Tape() eval).  // expect: bc,nil
Tape(1, %add(1)) eval.  // expect runtime error: too few
