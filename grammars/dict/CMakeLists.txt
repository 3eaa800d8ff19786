xeval_layer(xeval_dict xeval_engine)
xeval_compile_apart(grammar.cpp) # Its rules have the names of the kernel's types.
