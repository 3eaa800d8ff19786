#var s := "".
s += "a".  // expect runtime error: 'String new:'
