// Asks N questions of a list of orders, each through a chain of lazy steps: iteration through closures.
#define system'collections.
#define system'routines.

#class Order
{
    #field theRegion.
    #field thePrice.
    #field theCount.

    #method region = theRegion.
    #method price = thePrice.
    #method count = theCount.
}

#class Stream
{
    #field theSource.

    #method each:action = theSource eval:action.

    #method where:test
    [
        #var source := theSource.
        ^ Stream((:action) [ source eval:(:item) [ (test eval:item) ? [ action eval:item. ]. ] ]).
    ]

    #method select:change
    [
        #var source := theSource.
        ^ Stream((:action) [ source eval:(:item) [ action eval:(change eval:item) ] ]).
    ]

    #method fold:start &with:combine
    [
        #var result := start.
        $self each:(:item) [ result := combine eval:result:item. ].
        ^ result.
    ]

    #method list
    [
        #var items := List new.
        $self each:(:item) [ items += item. ].
        ^ items.
    ]
}

#symbol streamOf = (:items) [ Stream((:action) [ items~enumerable run:action ]) ].

#symbol program =
[
    #var n := console readLine:(Integer new) number.
    #var orders := List new.
    control from:1 &to:1000 &do:(:i) [ orders += Order(i~intOp mod:7, (i * 37)~intOp mod:100 + 1, i~intOp mod:5 + 1). ].

    #var total := 0.
    control from:1 &to:n &do:(:i)
    [
        #var region := i~intOp mod:7.
        #var amounts := streamOf:orders where:(:order) [ order region != region ] select:(:order) [ order price * order count ].
        #var sum := amounts fold:0 &with:(:a:b) [ a + b ].
        #var most := amounts fold:0 &with:(:a:b) [ (a < b) ? [ b ] ! [ a ] ].
        #var large := amounts where:(:amount) [ amount * 2 > most ] list.
        total := total + sum + large length.
    ].
    console writeLine:total.
].
