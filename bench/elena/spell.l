// Checks N typed words against a trie, and suggests the known words that are one edit from each bad one.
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

#class Node
{
    #field theChildren.
    #field theWord.

    #constructor new [ theChildren := Dictionary new. ]

    #method word = theWord.
    #method child:letter = theChildren getAt &key:letter.

    #method learn:word
    [
        #var node := self.
        control foreach:word &do: letter [ node := node branch:letter. ].
        node mark:word.
    ]

    #method branch:letter
    [
        self child:letter == nil ? [ theChildren set &key:letter &value:(Node new). ].
        ^ self child:letter.
    ]

    #method mark:word [ theWord := word. ]

    // The known word that is reached by spelling text from index on, or nil.
    #method follow:text &index:index
    [
        #var node := self.
        #var i := index.
        #loop node != nil && i < text length ? [ node := node child:(text@i). i := i + 1. ].
        ^ node == nil ? [ nil ] ! [ node word ].
    ]

    // Sends found each known word that is one deletion, insertion or replacement away.
    #method near:text &index:i &do:found
    [
        #var more := i < text length.
        more ? [ found:(self follow:text &index:(i + 1)). ].
        control foreach:theChildren &do: pair
        [
            found:(pair value follow:text &index:i).
            more ?
            [
                pair key == text@i
                    ? [ pair value near:text &index:(i + 1) &do:found. ]
                    ! [ found:(pair value follow:text &index:(i + 1)). ].
            ].
        ].
    ]

    #method suggest:text
    [
        #var seen := Dictionary new &default:false.
        #var words := List new.
        self near:text &index:0 &do: word
        [
            word != nil && [ seen getAt &key:word not ] ? [ seen set &key:word &value:true. words += word. ].
        ].
        listControl sort:words.
        ^ words.
    ]
}

#static syllables = ("ba", "con", "de", "er", "fi", "go", "in", "ka", "lo", "ment", "na", "or", "pre", "ra",
    "st", "ti", "un", "ve", "wa", "y").
#static alphabet = "abcdefghijklmnopqrstuvwxyz".

#symbol inventWord = (:random)
[
    #var word := String new.
    control from:1 &to:(random below:3 + 2) &do: i [ word += syllables@(random below:(syllables length)). ].
    ^ word literal.
].

#symbol mistype = (:word:random)
[
    #var at := random below:(word length).
    #var letter := alphabet@(random below:26) literal.
    ^ random below:9 =>
        0 ? [ word delete &index:at &length:1 ]
        1 ? [ word insert &index:at &literal:letter ]
        2 ? [ word delete &index:at &length:1 insert &index:at &literal:letter ]
        ! [ word ].
].

#symbol program =
[
    #var n := convertor toInt:(console readLine).
    #var random := Random new:1755.
    #var vocabulary := arrayControl new &length:4000 &each: i [ inventWord:random ].
    #var trie := Node new.
    control foreach:vocabulary &do: word [ trie learn:word. ].

    #var checksum := 0.
    control from:1 &to:n &do: i
    [
        #var typed := mistype:(vocabulary@(random below:(vocabulary length))):random.
        trie follow:typed &index:0 == nil ?
        [
            control foreach:(trie suggest:typed) &do: word
            [
                checksum := (checksum * 31 + word length * word@0 int + i)~intOp mod:1000000007.
            ].
        ].
    ].
    console writeLine:checksum.
].
