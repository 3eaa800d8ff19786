// Seeded random changes by position and by key, among keys that repeat and keys that have no hash.
#class Random { #field seed. #method below:n = (seed := (seed * 48271)~intOp mod:2147483647)~intOp mod:n. }
#var random := Random(1).
#var wrong := 0.
control foreach:(0, 1, 2) &do: round [
    #var d := Dictionary new.
    #var model := List new.
    #var find := key [ control from:0 &to:(model length - 1) &do: i [ key == model@i@0 ? [ #break i. ] ] ].
    control from:1 &to:1200 &do: turn [
        #var key := random below:300.
        #var found := find:key.
        d getAt &key:key == (nil == found ? [ nil ] ! [ model@found@1 ]) ! [ wrong := wrong + 1 ].
        #var at := random below:(model length + 1) - 1.
        (turn < 200 || at < 0 ? [ 0 ] ! [ random below:9 ]) =>
            < 3 ? [ d set &key:key &value:turn. nil == found ? [ model += (key, turn) ] ! [ model@found@1 := turn ] ]
            3 ? [ round > 0 ? [
                d append &key:(round == 1 ? [ Variable new:key ] ! [ key ]) &value:turn.
                model += (key, turn).
            ] ]
            4 ? [ d remove &key:key. nil == found ! [ model remove &index:found ] ]
            5 ? [ at := at * random below:2. d remove &index:at. model remove &index:at. ]
            6 ? [ #var other := random below:(model length). d~indexable exchange:at:other. model~indexable exchange:at:other. ]
            ! [ d@at value == model@at@1 ! [ wrong := wrong + 1 ] ].
        d length == model length ! [ wrong := wrong + 1 ].
    ].
].
console writeLine:wrong.  // expect: 0
