xeval_layer(xeval_gura xeval_engine)
