#var hidden := 1.
#symbol s = hidden.  // expect syntax error: unknown name 'hidden'
