#var total := 1.
totl.  // expect syntax error: did you mean 'total'
