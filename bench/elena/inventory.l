// Reads N weeks of stock movements as comma-separated lines, and reports the stock by category each week.
#define system'collections.
#define system'routines.
#define system'text.
#define extensions.

#class Random
{
    #field theSeed.

    #constructor new:seed [ theSeed := seed. ]

    #method below:limit
    [
        theSeed := (theSeed * 16807)~intOp mod:2147483647.
        ^ theSeed~intOp mod:limit.
    ]
}

#static categories = ("tools", "garden", "kitchen", "paint", "lighting", "timber", "plumbing", "fixings",
    "flooring", "safety", "storage", "heating").

#class Product
{
    #field theCode.
    #field theCategory.
    #field thePrice.
    #field theStock.

    #method code = theCode.
    #method category = theCategory.
    #method stock = theStock.
    #method worth = thePrice * theStock.

    #method receive:count [ theStock := theStock + count. ]
    #method ship:count [ theStock := (count > theStock ? [ 0 ] ! [ theStock - count ]). ]
}

#class Warehouse
{
    #field theProducts.

    #constructor new [ theProducts := Dictionary new. ]

    #method register:product [ theProducts set &key:(product code) &value:product. ]

    #method apply:line
    [
        #var fields := line~literalOp split &literal:",".
        #var product := theProducts getAt &key:(fields@1).
        #var count := convertor toInt:(fields@2).
        fields@0 == "in" ? [ product receive:count. ] ! [ product ship:count. ].
    ]

    #method byCategory
    [
        #var groups := Dictionary new.
        control foreach:theProducts &do: pair
        [
            #var product := pair value.
            groups getAt &key:(product category) == nil ?
                [ groups set &key:(product category) &value:(List new). ].
            groups getAt &key:(product category) += product.
        ].
        ^ groups.
    ]

    #method report
    [
        #var groups := self byCategory.
        #var names := List new.
        control foreach:groups &do: pair [ names += pair key. ].
        listControl sort:names.

        #var page := TextBuffer new.
        control foreach:names &do: name
        [
            #var products := groups getAt &key:name.
            products~indexable sort:(:a:b)
                [ a worth == b worth ? [ a code < b code ] ! [ a worth > b worth ] ].

            #var total := Integer new.
            #var low := Integer new.
            control foreach:products &do: product
            [
                total += product worth.
                product stock < 10 ? [ low += 1. ].
            ].

            page~textOp write:name &paddingRight:12 &with:" ".
            page~textOp write:total &paddingLeft:12 &with:" ".
            page << " (" << low << " low)%n".
            controlEx foreach:products &top:5 &do: product
            [
                page << "  " << product code.
                page~textOp write:(product stock) &paddingLeft:6 &with:" ".
                page~textOp write:(product worth) &paddingLeft:10 &with:" ".
                page << "%n".
            ].
        ].
        ^ page literal.
    ]
}

#symbol program =
[
    #var n := convertor toInt:(console readLine).
    #var random := Random new:314.
    #var warehouse := Warehouse new.

    control from:1000 &to:1299 &do: number
    [
        #var category := categories@(random below:(categories length)).
        warehouse register:Product("P" + number literal, category, random below:9000 + 100, 50).
    ].

    #var checksum := 0.
    control from:1 &to:n &do: week
    [
        control from:1 &to:400 &do: i
        [
            #var way := random below:100 < 48 ? [ "in" ] ! [ "out" ].
            #var number := random below:300 + 1000.
            warehouse apply:(way + ",P" + number literal + "," + (random below:40 + 1) literal).
        ].
        control foreach:(warehouse report) &do: ch
        [
            checksum := (checksum * 31 + ch int)~intOp mod:1000000007.
        ].
    ].
    console writeLine:checksum.
].
