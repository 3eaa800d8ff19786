#var f := [ ^ 1. 2 ].  // expect syntax error at 1:18: nothing may follow
