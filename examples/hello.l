#symbol program = [ console writeLine:"Hello, world!" ].
