// Only the first key is removed, so there are no pairs until each round's end. A list of [key, value] is the model.
#class Random { #field seed. #method below:n = (seed := (seed * 48271)~intOp mod:2147483647)~intOp mod:n. }
#var random := Random(1).
#var d := Dictionary new.
#var model := List new.
#var find := key [ control from:0 &to:(model length - 1) &do: i [ key == model@i@0 ? [ #break i. ] ] ].
#var wrong := 0.
control from:1 &to:1500 &do: turn [
    #var number := 90 + random below:24.
    #var key := random below:5 => < 2 ? [ number ] 2 ? [ CharValue new:number ] 3 ? [ CharValue new:number literal ]
        ! [ "a key that is long, " + number literal ].
    #var found := find:key.
    d getAt &key:key == (nil == found ? [ nil ] ! [ model@found@1 ]) ! [ wrong := wrong + 1 ].
    random below:5 < 3
        ? [ d set &key:key &value:turn. nil == found ? [ model += (key, turn) ] ! [ model@found@1 := turn ] ]
        ! [ model length > 0 ? [
            turn~intOp isOdd ? [ d remove &index:0 ] ! [ d remove &key:(model@0@0) ].
            model remove &index:0.
        ] ].
    d length == model length ! [ wrong := wrong + 1 ].
    turn~intOp mod:150 == 0 ? [
        control from:0 &to:(model length - 1) &do: i [ d@i value == model@i@1 ! [ wrong := wrong + 1 ] ].
        d clear.
        model clear.
    ].
].
console writeLine:wrong.  // expect: 0
