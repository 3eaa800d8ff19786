// Names may have any letters, and case matters.
#var größe := 1. #var Größe := 2. #var _1 := 3. #var $p := 4.
console writeLine:größe:Größe:_1:$p.  // expect: 1234
