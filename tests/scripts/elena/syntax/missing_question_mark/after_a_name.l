#var i := 3.
#var n := 3.
i [ "yes" ] ! [ "no" ].  // expect syntax error: expected '?' before
