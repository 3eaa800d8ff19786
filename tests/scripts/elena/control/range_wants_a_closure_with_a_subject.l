control forrange &int:0 &int:1 &do: i [ ].  // expect runtime error: eval&int(1)
