// Code points of every width, in a string that grew piece by piece. 97 + 233 + 1103 + 8364 + 120529 is 130326.
#var text := "".
control from:1 &to:4000 &do: i [ text := text + "aéя€𝛑". ].
#var sum := 0.
control from:1 &to:5 &do: round [ control from:0 &to:(text length - 1) &do: i [ sum := sum + text@i int. ]. ].
console writeLine:(sum / 20000).  // expect: 130326
// large: it makes thousands of strings
