#var f := (&int:i) [ i ].
f:1.  // expect runtime error: it answers eval&int(1)
