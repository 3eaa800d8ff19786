#import system.  // expect syntax error: a module is imported by '#define name.'
