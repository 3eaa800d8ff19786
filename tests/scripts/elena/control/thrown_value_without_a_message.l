#throw (1, 2).  // expect runtime error: 1,2 was thrown
