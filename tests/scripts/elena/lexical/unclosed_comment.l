// expect syntax error at 2:4: '*/'
1. /* no end
