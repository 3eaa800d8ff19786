// stdin: 7   2.5  word
// stdin: é!
#var n := Integer new. #var r := Real new. #var s := String new.
console readLine:n:r:s writeLine:(n, r, s).  // expect: 7,2.5,word
console writeLine:(console readChar, console readLine, console readLine length).  // expect: é,!,0
console readLine:n.  // expect runtime error: is not an integer
