other'x.  // expect syntax error at other.l:2: only the main file
