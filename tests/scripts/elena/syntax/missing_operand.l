1 + .  // expect syntax error at 1:5: expected an operand, found '.'
