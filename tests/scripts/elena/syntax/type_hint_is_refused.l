#var(type:literal) s.  // expect syntax error: 'type:literal' is not supported
