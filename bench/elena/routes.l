// Finds the shortest routes from five depots over a road map of N towns, by Dijkstra with a binary heap.
#define system'collections.
#define system'routines.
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

#class Road
{
    #field theTarget.
    #field theMiles.

    #method target = theTarget.
    #method miles = theMiles.
}

#class Visit
{
    #field theTown.
    #field theCost.

    #method town = theTown.
    #method cost = theCost.
    #method less:other = theCost < other cost.
}

#class Heap
{
    #field theItems.

    #constructor new [ theItems := List new. ]

    #method isEmpty = theItems length == 0.

    #method push:item
    [
        theItems += item.
        #var i := theItems length - 1.
        #loop i > 0 ?
        [
            #var parent := (i - 1) / 2.
            theItems@i < theItems@parent ! [ #break nil. ].
            theItems~indexable exchange:i:parent.
            i := parent.
        ].
    ]

    #method pop
    [
        #var top := theItems@0.
        #var size := theItems length - 1.
        theItems@0 := theItems@size.
        theItems remove &index:size.

        #var i := 0.
        #loop 2 * i + 1 < size ?
        [
            #var child := 2 * i + 1.
            child + 1 < size && [ theItems@(child + 1) < theItems@child ] ? [ child := child + 1. ].
            theItems@child < theItems@i ! [ #break nil. ].
            theItems~indexable exchange:i:child.
            i := child.
        ].
        ^ top.
    ]
}

#class RoadMap
{
    #field theRoads.

    #constructor new &towns:count [ theRoads := arrayControl new &length:count &each: i [ List new ]. ]

    #method connect:a &with:b &miles:miles
    [
        theRoads@a += Road(b, miles).
        theRoads@b += Road(a, miles).
    ]

    #method distancesFrom:depot
    [
        #var best := Array new &length:(theRoads length).
        #var queue := Heap new.
        best@depot := 0.
        queue push:Visit(depot, 0).

        #loop queue isEmpty !
        [
            #var visit := queue pop.
            visit cost == best@(visit town) ?
            [
                control foreach:(theRoads@(visit town)) &do: road
                [
                    #var cost := visit cost + road miles.
                    #var known := best@(road target).
                    known == nil || [ cost < known ] ?
                    [
                        best@(road target) := cost.
                        queue push:Visit(road target, cost).
                    ].
                ].
            ].
        ].
        ^ best.
    ]
}

#symbol program =
[
    #var n := convertor toInt:(console readLine).
    #var random := Random new:42.
    #var map := RoadMap new &towns:n.

    control from:1 &to:(n - 1) &do: town
    [
        map connect:town &with:(random below:town) &miles:(random below:90 + 10).
        map connect:town &with:(random below:n) &miles:(random below:400 + 1).
    ].

    #var checksum := 0.
    control from:1 &to:5 &do: round
    [
        control foreach:(map distancesFrom:(random below:n)) &do: miles
        [
            checksum := (checksum * 31 + miles)~intOp mod:1000000007.
        ].
    ].
    console writeLine:checksum.
].
