#var n := 0.
n += 1.  // expect runtime error: assign it with ':=' or make it with 'Integer new:'
