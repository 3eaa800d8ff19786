#loop (1 absent) [ console writeLine:"never" ] | onIOError: e [ ].
console writeLine:"ended".  // expect: ended
#loop (1) [ 2 absent ] | onIOError: e [ ].  // expect runtime error: get&absent(0)
