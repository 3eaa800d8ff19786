7 mod:2.  // expect runtime error: eval&mod(1); the role intOp does, so write '~intOp' before the message
