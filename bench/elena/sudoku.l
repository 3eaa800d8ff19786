// Makes N sudoku puzzles and solves each by backtracking, trying the cell with the fewest candidates first.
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

// A row, a column or a box: the digits that it already has.
#class Unit
{
    #field theUsed.

    #constructor new [ theUsed := arrayControl new &length:10 &each: i [ false ]. ]

    #method has:digit = theUsed@digit.
    #method mark:digit &used:flag [ theUsed@digit := flag. ]
}

#class Cell
{
    #field theRow.
    #field theColumn.
    #field theBox.
    #field theDigit.

    #method digit = theDigit.
    #method isEmpty = theDigit == 0.
    #method allows:digit = (theRow has:digit || [ theColumn has:digit ] || [ theBox has:digit ]) not.

    #method candidates
    [
        #var digits := List new.
        control from:1 &to:9 &do: digit [ self allows:digit ? [ digits += digit. ]. ].
        ^ digits.
    ]

    #method place:digit [ theDigit := digit. self markUnits:true. ]
    #method erase [ self markUnits:false. theDigit := 0. ]

    #method markUnits:flag
    [
        theRow mark:theDigit &used:flag.
        theColumn mark:theDigit &used:flag.
        theBox mark:theDigit &used:flag.
    ]
}

#symbol nineUnits = arrayControl new &length:9 &each: i [ Unit new ].

#class Board
{
    #field theCells.
    #field theGuesses.

    #constructor new:givens
    [
        #var rows := nineUnits.
        #var columns := nineUnits.
        #var boxes := nineUnits.
        theGuesses := 0.
        theCells := arrayControl new &length:81 &each: i
        [
            #var row := i / 9.
            #var column := i~intOp mod:9.
            #var cell := Cell(rows@row, columns@column, boxes@(row / 3 * 3 + column / 3), 0).
            givens@i > 0 ? [ cell place:(givens@i). ].
            ^ cell.
        ].
    ]

    #method cells = theCells.
    #method guesses = theGuesses.

    #method solve
    [
        #var best := nil.
        #var choices := nil.
        control foreach:theCells &do: cell
        [
            cell isEmpty ?
            [
                #var digits := cell candidates.
                best == nil || [ digits length < choices length ] ? [ best := cell. choices := digits. ].
                digits length <= 1 ? [ #break nil. ].
            ].
        ].
        best == nil ? [ ^ true. ].

        #var answer := control foreach:choices &until: digit
        [
            theGuesses := theGuesses + 1.
            best place:digit.
            self solve ? [ ^ true. ].
            best erase.
            ^ false.
        ].
        ^ answer != nil.
    ]
}

#symbol makePuzzle = (:random)
[
    #var digits := arrayControl new &length:9 &each: i [ i + 1 ].
    control forrange &int:8 &int:1 &do:(&int:i) [ digits~indexable exchange:i:(random below:(i + 1)). ].
    ^ arrayControl new &length:81 &each: i
    [
        #var row := i / 9.
        ^ random below:100 < 38 ? [ digits@((row * 3 + row / 3 + i)~intOp mod:9) ] ! [ 0 ].
    ].
].

#symbol program =
[
    #var n := convertor toInt:(console readLine).
    #var random := Random new:1979.

    #var checksum := 0.
    control from:1 &to:n &do: round
    [
        #var board := Board new:(makePuzzle:random).
        board solve ! [ #throw Exception new:"no solution". ].
        control foreach:(board cells) &do: cell
        [
            checksum := (checksum * 31 + cell digit)~intOp mod:1000000007.
        ].
        checksum := checksum + board guesses.
    ].
    console writeLine:checksum.
].
