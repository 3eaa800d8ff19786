public program() { console.writeLine("hi") }  // expect syntax error: xeval runs ELENA 1.9.15
