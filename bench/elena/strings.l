// Formatting and indexing: joins the numbers 1 to N, and looks at every character for a 7.
#var digits := TextBuffer new.
control from:1 &to:(convertor toInt:(console readLine)) &do: number [ digits << number ].

#var wanted := "7"@0.
#var sevens := Integer new.
control foreach:(digits literal) &do: digit [ digit == wanted ? [ sevens += 1 ] ].
console writeLine:sevens.
