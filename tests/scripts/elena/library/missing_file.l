console writeLine:(textFileControl forEachLine:"_absent.txt" &do: line [ line ] | onIOError: e [ e Message ]).
// expect: cannot read the file '_absent.txt'
scriptControl load &path:"_absent.txt".  // expect runtime error: cannot read the file '_absent.txt'
