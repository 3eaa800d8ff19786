[ #field x. ].  // expect syntax error at 1:3: '#field' cannot stand here
