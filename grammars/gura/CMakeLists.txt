xeval_layer(xeval_gura xeval_engine)
xeval_compile_apart(library/*.cpp) # Each has functions and a table of the same names.
