#symbol program = [ TextBuffer new ].  // expect syntax error: #define system'text.
