// arguments: one "two words"
#symbol program = [ console writeLine:('program'arguments@0):"|":('program'arguments@2) ].
// expect: program_gets_arguments.l|two words
