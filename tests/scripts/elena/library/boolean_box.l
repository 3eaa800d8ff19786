#var b := Boolean new:false.
console writeLine:((b += true) value, (b *= false) value, (b << true) value, b not, b == true, b then:[ 1 ]).
// expect: true,false,true,false,true,1
