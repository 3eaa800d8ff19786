/* Greets. */ import extensions.
program = [ console printLine:"hi". ].  // expect syntax error: a module is imported by '#define name.'
