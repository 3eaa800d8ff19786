#define system'collections.

#symbol twice = (:n)[ n * 2 ].
#symbol apply = (:f:x)[ f:x ].
#symbol ratio = (:a:b)[ a / b ].

#static items = List new += 10 += 20 += 30.
#symbol middle = [ items@1 ].
#static prices = Dictionary new set &key:"tea" &value:3.

#class Box {
    #field theSize.
    #constructor new &size:n [ theSize := n. ]
    #method size = theSize.
    #method set &size:n [ theSize := n. ]
    #method scaled:k = theSize * k.
}

#class Purse {
    #field theAmount.
    #method amount = theAmount.
    #method add:other = Purse(theAmount + (other amount)).
}
#symbol money = (:n)[ Purse(n) ].
#symbol cents = (:m)[ m amount ].
