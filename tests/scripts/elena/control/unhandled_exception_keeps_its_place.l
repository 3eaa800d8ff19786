#symbol f = [
    #throw FormatException new:"first".  // expect runtime error: first
].
f eval | onIOError: e [ ].
