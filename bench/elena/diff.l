// Revises a document N times, and diffs each revision with the last by their longest common subsequence.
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

#static words = ("the", "tenant", "shall", "pay", "rent", "before", "each", "month", "unless", "agreed",
    "landlord", "may", "inspect", "premises", "with", "notice").

#class Author
{
    #field theRandom.

    #method sentence
    [
        #var line := TextBuffer new.
        control from:1 &to:(theRandom below:6 + 3) &do: i
        [
            i > 1 ? [ line << " ". ].
            line << words@(theRandom below:(words length)).
        ].
        ^ line literal.
    ]

    #method revise:lines
    [
        #var result := List new.
        control foreach:lines &do: line
        [
            theRandom below:30 =>
                0 ? [ result += self sentence. ]
                1 ? [ result length < 120 ? [ result += line. ]. ]
                2 ? [ result += line. lines length < 160 ? [ result += self sentence. ]. ]
                ! [ result += line. ].
        ].
        ^ result.
    ]
}

#class Edit
{
    #field theSign.
    #field theLine.

    #method isChange = theSign != " ".
    #method literal = theSign + " " + theLine.
}

#class(role) Differ
{
    // table@i@j is the length of the longest common subsequence of old from i and of fresh from j.
    #method tableOf:old &with:fresh
    [
        #var table := arrayControl new &length:(old length + 1) &each: i
            [ arrayControl new &length:(fresh length + 1) &each: j [ 0 ] ].

        control forrange &int:(old length - 1) &int:0 &do:(&int:i)
        [
            #var row := table@i.
            #var below := table@(i + 1).
            control forrange &int:(fresh length - 1) &int:0 &do:(&int:j)
            [
                old@i == fresh@j
                    ? [ row@j := below@(j + 1) + 1. ]
                    ! [ row@j := (below@j > row@(j + 1) ? [ below@j ] ! [ row@(j + 1) ]). ].
            ].
        ].
        ^ table.
    ]

    #method compare:old &with:fresh
    [
        #var table := self tableOf:old &with:fresh.
        #var edits := List new.
        #var i := 0.
        #var j := 0.
        #loop i < old length && j < fresh length ?
        [
            old@i == fresh@j
                ? [ edits += Edit(" ", old@i). i := i + 1. j := j + 1. ]
                ! [
                    table@(i + 1)@j >= table@i@(j + 1)
                        ? [ edits += Edit("-", old@i). i := i + 1. ]
                        ! [ edits += Edit("+", fresh@j). j := j + 1. ].
                ].
        ].
        control from:i &to:(old length - 1) &do: k [ edits += Edit("-", old@k). ].
        control from:j &to:(fresh length - 1) &do: k [ edits += Edit("+", fresh@k). ].
        ^ edits.
    ]

    #method patchOf:edits
    [
        #var patch := TextBuffer new.
        #var inHunk := false.
        control from:0 &to:(edits length - 1) &do: i
        [
            #var edit := edits@i.
            edit isChange ?
            [
                inHunk ! [ patch << "@@ " << i + 1 << " @@%n". ].
                patch << edit << "%n".
            ].
            inHunk := edit isChange.
        ].
        ^ patch literal.
    ]
}

#symbol program =
[
    #var n := convertor toInt:(console readLine).
    #var author := Author(Random new:2024).
    #var document := List new.
    control from:1 &to:140 &do: i [ document += author sentence. ].

    #var checksum := 0.
    control from:1 &to:n &do: round
    [
        #var revision := author revise:document.
        #var patch := Differ patchOf:(Differ compare:document &with:revision).
        control foreach:patch &do: ch [ checksum := (checksum * 31 + ch int)~intOp mod:1000000007. ].
        document := revision.
    ].
    console writeLine:checksum.
].
