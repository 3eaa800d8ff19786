#var i := 3.
#var n := 3.
i == (1, 2, 3, 3)@n [ "equal" ] ! [ "different" ].  // expect syntax error: expected '?' before
