xeval_layer(xeval_elena xeval_engine)
