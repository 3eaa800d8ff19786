console writeLine:(true not, true bool, false literal length, true == true, true == 1, false == false).
// expect: false,true,5,true,false,true
console writeLine:(false then:[ 1 ] &else:[ 2 ]).  // expect: 2
