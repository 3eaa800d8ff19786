xeval_layer(xeval_tables xeval_api)
