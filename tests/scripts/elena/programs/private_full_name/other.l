#symbol $x = 1.
