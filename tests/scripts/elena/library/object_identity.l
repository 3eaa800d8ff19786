#var box := Integer new:1.
console writeLine:(box equal &object:box, box equal &object:(box clone), "ab" equal &object:("a" + "b")).
// expect: true,false,true
console writeLine:(nil clone, nil literal length, nil == false, (1, 2) == (1, 2)).  // expect: nil,3,false,false
