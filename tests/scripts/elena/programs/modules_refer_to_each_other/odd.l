#class Child : even'Parent { }
#symbol isOdd = (:n) [ n == 0 ? [ false ] ! [ even'isEven:(n - 1) ] ].
