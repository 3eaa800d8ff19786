#var i := 3.
#var n := 3.
#var r := i == n [ 7 ].  // expect syntax error: expected '?' before
