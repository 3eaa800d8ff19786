5 $value.  // expect runtime error: get&$value(0)
