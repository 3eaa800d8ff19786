console write:"" mod:2.  // expect runtime error: put both in brackets
