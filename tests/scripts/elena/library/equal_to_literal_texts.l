// Machine code compares with a literal by words, so each size is tried against texts that differ in one byte.
#symbol place = text [
    text => "" ? [ 0 ] "a" ? [ 1 ] "é" ? [ 2 ] "abc" ? [ 3 ] "abcd" ? [ 4 ] "abcdeé" ? [ 5 ] "abcdefghi" ? [ 6 ] ! [ 9 ]
].
#var texts := ("", "a", "é", "abc", "abcd", "abcdeé", "abcdefghi",
               "b", "è", "xbc", "axc", "abx", "abcx", "xbcdeé", "abcdeè", "abcdxfghi", "abcdefghx").
#var found := Array new &length:(texts length).
control from:1 &to:3000 &do: round [
    control from:0 &to:(texts length - 1) &do: i [ found@i := place:("" + texts@i) ]
].
console writeLine:found.  // expect: 0,1,2,3,4,5,6,9,9,9,9,9,9,9,9,9,9
// large: it makes thousands of strings
