console printLine:"#class";  // expect syntax error: xeval runs ELENA 1.9.15
