(1, 2) lenght.  // expect runtime error: did you mean 'get&length(0)'
