xeval_layer(xeval_elena xeval_engine)
xeval_compile_apart(library/*.cpp) # Each has functions and a table of the same names.
