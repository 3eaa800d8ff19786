// Counts the words of the input, up to an empty line, and prints the three most frequent.
#define system'collections.
#define system'routines.
#define extensions.
#define extensions'text.

// A role adds methods to an object that knows nothing of them: here, to a Dictionary.
#class(role) Tally
{
    #method(extension) count:word = self set &key:word &value:(self getAt &key:word + 1).
}

#use Tally.

#symbol program =
[
    #var counts := Dictionary new &default:0.
    #var line := String new.

    control while:(console readLine:line length > 0) &do:
    [
        enumControl forEachWord:line &do: word [ counts count:word ].
    ].

    listControl sort:counts &with:(:a:b) [ a value > b value ].
    controlEx foreach:counts &top:3 &do: pair [ console writeLine:(pair key):" ":(pair value) ].
].
