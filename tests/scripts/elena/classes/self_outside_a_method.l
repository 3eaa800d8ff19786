self.  // expect syntax error: 'self' has no meaning
