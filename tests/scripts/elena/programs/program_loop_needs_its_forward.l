programLoop eval.  // expect syntax error: 'program'control
