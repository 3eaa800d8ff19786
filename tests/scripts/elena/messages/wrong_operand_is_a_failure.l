console writeLine:(4 * "x" | literal).  // expect: 4
4 < nil.  // expect runtime error: IntNumber does not understand less(1) with nil
