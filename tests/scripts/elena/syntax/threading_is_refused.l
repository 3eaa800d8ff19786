#define system'threading.  // expect syntax error: not supported
1.
