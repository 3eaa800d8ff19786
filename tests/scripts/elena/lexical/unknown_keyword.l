#vra x := 1.  // expect syntax error at 1:1: did you mean '#var'
