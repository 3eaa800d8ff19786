// Runs a forest-fire cellular automaton on a wrapped grid for N days, and keeps a census of its cells.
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

#class(role) Bare
{
    #method sign = ".".
    #method after:forest &x:x &y:y = forest chance:40 ? [ Tree ] ! [ Bare ].
}

#class(role) Tree
{
    #method sign = "T".
    #method after:forest &x:x &y:y
    [
        #var fires := forest firesNear:x &y:y.
        fires > 0 && [ forest chance:(fires * 350) ] ? [ ^ Fire. ].
        ^ forest chance:1 ? [ Fire ] ! [ Tree ].
    ]
}

#class(role) Fire
{
    #method sign = "*".
    #method after:forest &x:x &y:y = Ash.
}

#class(role) Ash
{
    #method sign = "_".
    #method after:forest &x:x &y:y = forest chance:300 ? [ Bare ] ! [ Ash ].
}

#class Forest
{
    #field theWidth.
    #field theHeight.
    #field theRandom.
    #field theRows.

    #constructor new &width:width &height:height &random:random
    [
        theWidth := width.
        theHeight := height.
        theRandom := random.
        theRows := self gridOf:(:x:y) [ self chance:550 ? [ Tree ] ! [ Bare ] ].
    ]

    #method chance:permille = theRandom below:1000 < permille.

    #method gridOf:cellAt = arrayControl new &length:theHeight &each: y
        [ arrayControl new &length:theWidth &each: x [ cellAt:x:y ] ].

    #method firesNear:x &y:y
    [
        #var count := 0.
        control from:-1 &to:1 &do: dy
        [
            #var row := theRows@((y + dy + theHeight)~intOp mod:theHeight).
            control from:-1 &to:1 &do: dx
            [
                row@((x + dx + theWidth)~intOp mod:theWidth) == Fire ? [ count := count + 1. ].
            ].
        ].
        ^ count.
    ]

    #method step [ theRows := self gridOf:(:x:y) [ theRows@y@x after:self &x:x &y:y ]. ]

    #method census
    [
        #var counts := Dictionary new &default:0.
        control foreach:theRows &do: row
        [
            control foreach:row &do: cell
            [
                counts set &key:(cell sign) &value:(counts getAt &key:(cell sign) + 1).
            ].
        ].
        ^ counts.
    ]
}

#symbol program =
[
    #var n := convertor toInt:(console readLine).
    #var forest := Forest new &width:72 &height:48 &random:(Random new:1871).

    #var checksum := 0.
    control from:1 &to:n &do: day
    [
        forest step.
        day~intOp mod:7 == 0 ?
        [
            #var counts := forest census.
            control foreach:(Bare, Tree, Fire, Ash) &do: state
            [
                checksum := (checksum * 31 + counts getAt &key:(state sign))~intOp mod:1000000007.
            ].
        ].
    ].
    console writeLine:checksum.
].
