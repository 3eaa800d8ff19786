#symbol f = [ $self ].  // expect syntax error: '$self' has no meaning
1.
