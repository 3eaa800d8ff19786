// Counts N made-up words, and which word follows which: dictionaries with strings for keys.
#define system'collections.

#class Writer
{
    #field theSeed.
    #field theSyllables.

    #method pick:limit
    [
        theSeed := (theSeed * 48271)~intOp mod:2147483647.
        ^ theSeed~intOp mod:limit.
    ]

    #method word
    [
        #var word := theSyllables@($self pick:12).
        #var more := $self pick:3.
        #loop (more > 0) ?
        [
            word := word + theSyllables@($self pick:12).
            more := more - 1.
        ].
        ^ word.
    ]
}

#class Index
{
    #field theCounts.
    #field theFollowers.

    #constructor new [ theCounts := Dictionary new &default:0. theFollowers := Dictionary new. ]

    #method note:word &after:previous
    [
        theCounts set &key:word &value:(theCounts getAt &key:word + 1).
        #var followers := theFollowers getAt &key:previous.
        (nil == followers) ?
        [
            followers := Dictionary new &default:0.
            theFollowers set &key:previous &value:followers.
        ].
        followers set &key:word &value:(followers getAt &key:word + 1).
    ]

    #method score
    [
        #var total := 0.
        control foreach:theCounts &do:(:pair) [ total := total + pair key length * pair value. ].
        control foreach:theFollowers &do:(:pair) [ total := total + pair value length. ].
        ^ total.
    ]
}

#symbol program =
[
    #var n := console readLine:(Integer new) number.
    #var writer := Writer(1, ("ka", "lo", "mi", "nu", "pe", "ra", "sho", "tu", "vi", "wen", "yo", "zam")).
    #var index := Index new.
    #var previous := "".
    control from:1 &to:n &do:(:i)
    [
        #var word := writer word.
        index note:word &after:previous.
        previous := word.
    ].
    console writeLine:(index score).
].
