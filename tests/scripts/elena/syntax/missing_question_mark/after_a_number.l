#var i := 3.
#var n := 3.
i == 3 [ "equal" ] ! [ "different" ].  // expect syntax error: expected '?' before
