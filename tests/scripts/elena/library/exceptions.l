#class Own : Exception { #constructor new [ theMessage := "own". ] }
console writeLine:(Own new Message, Exception new:"text" literal, system'io'IOException new:5 Message).  // expect: own,text,5
console writeLine:(OutOfRangeException new:"r" onOutOfRangeError: e [ e Message ]).  // expect: r
console writeLine:(BreakException new stop).  // expect: nil
#throw FormatException new.  // expect runtime error: FormatException
