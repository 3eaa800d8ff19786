#var i := 3.
#var n := 3.
i == n [ "equal" ] ! [ "different" ].  // expect syntax error: expected '?' before
