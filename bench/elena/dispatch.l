// One call site, three classes: N steps that add 1, 2 and 3 in turn.
#class AddOne { #method step:value = value + 1. }
#class AddTwo { #method step:value = value + 2. }
#class AddThree { #method step:value = value + 3. }

#var steppers := (AddOne new, AddTwo new, AddThree new).
#var value := 0.
control from:0 &to:(convertor toInt:(console readLine) - 1) &do: i
[
    value := steppers@(i~intOp mod:3) step:value.
].
console writeLine:value.
