xeval_layer(xeval_c_api xeval_api)
