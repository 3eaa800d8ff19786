console writeLine:(Array new &length:-1 | onInvalidArgumentError: e [ "negative" ]).  // expect: negative
Array new &length:100000000000000000000.  // expect limit error: memory
