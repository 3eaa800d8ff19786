// Characters and strings compare by code points in any mix, in primitives as in the methods that `~` reaches.
#var texts := ("", "%0", "a", "a%0", "ab", "b", "é", "éa", "я", "%128512").
#var all := List new.
control foreach:texts &do: text [ all += text. text length == 1 ? [ all += text@0 ] ].
#var wrong := 0.
#var before := 0.
control foreach:all &do: a [
    control foreach:all &do: b [
        (a < b) == a~a less:b && (a <= b) == a~a notgreater:b && (a == b) == a~a equal:b ! [ wrong := wrong + 1 ].
        a < b ? [ before := before + 1 ].
    ].
    (a > "é") == a~a greater:"é" && ("ab" < a) == a~a greater:"ab" ! [ wrong := wrong + 1 ].
].
// Of the 16 * 15 / 2 pairs, 6 are equal.
console writeLine:(wrong, before).  // expect: 0,114
