#define system'colections.  // expect syntax error: did you mean 'system'collections'
1.
