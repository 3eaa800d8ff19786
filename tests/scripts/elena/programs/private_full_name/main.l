other'$x.  // expect syntax error: private
