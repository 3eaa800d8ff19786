// Seeded random changes go to a Dictionary and to a list of [key, value] that is searched from the front.
#class Random { #field seed. #method below:n = (seed := (seed * 48271)~intOp mod:2147483647)~intOp mod:n. }
#var random := Random(1).
#var d := Dictionary new.
#var model := List new.
#var find := key [ control from:0 &to:(model length - 1) &do: i [ key == model@i@0 ? [ #break i. ] ] ].
#var wrong := 0.
control from:1 &to:1500 &do: turn [
    #var number := 90 + random below:16.
    #var key := random below:4 => 0 ? [ number ] 1 ? [ CharValue new:number ] 2 ? [ CharValue new:number literal ]
        ! [ "a key that is long, " + number literal ].
    #var found := find:key.
    d getAt &key:key == (nil == found ? [ nil ] ! [ model@found@1 ]) ! [ wrong := wrong + 1 ].
    random below:8 =>
        < 3 ? [ d set &key:key &value:turn. nil == found ? [ model += (key, turn) ] ! [ model@found@1 := turn ] ]
        3 ? [ d append &key:key &value:turn. model += (key, turn) ]
        < 7 ? [ d remove &key:key. nil == found ! [ model remove &index:found ] ]
        ! [ model length > 0 ? [
            #var at := (0, model length - 1, random below:(model length))@(random below:3).
            d@at value == model@at@1 ! [ wrong := wrong + 1 ].
            d remove &index:at.
            model remove &index:at.
        ] ].
    d length == model length ! [ wrong := wrong + 1 ].
    turn~intOp mod:400 == 0 ? [ d clear. model clear ].
].
console writeLine:wrong.  // expect: 0
