#class Thing { }
#var day := Date new &Year:2024 &Month:2 &Day:29.
#var thing := Thing new.
#var make := [ (day add &Days:0, thing, 1 shift:-70, 0.5r, nil, true, "", "fifteen letters", "sixteen letters!", "é%0") ].
#var d := Dictionary new.
control foreach:(make eval) &do: key [ d set &key:key &value:(d length) ].
control foreach:(make eval) &do: key [ console write:(d getAt &key:key) ].
console writeLine:" ":(d@7 key, d@9 key length).  // expect: 0123456789 fifteen letters,2
console writeLine:(d getAt &key:(Thing new), d getAt &key:(day add &Seconds:1), d getAt &key:"é").  // expect: nil,nil,nil
console writeLine:(d getAt &key:((1 shift:-70) real)).  // expect: 2
