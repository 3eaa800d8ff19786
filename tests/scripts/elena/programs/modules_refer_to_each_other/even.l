#class Parent { #method name = "parent". }
#symbol isEven = (:n) [ n == 0 ? [ true ] ! [ odd'isOdd:(n - 1) ] ].
