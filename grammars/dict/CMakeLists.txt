xeval_layer(xeval_dict xeval_engine)
xeval_compile_apart(grammar.cpp) # It is slow to compile.
