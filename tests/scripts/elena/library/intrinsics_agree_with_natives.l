// Each call gets hot on plain operands, and then meets those at the edge of what machine code does by itself.
#class(role) Hot
{
    #method abs:x = x~mathOp Abs.
    #method root:x = x~mathOp Sqrt.
    #method whole:x = x~mathOp Int.
    #method integer:x = convertor toInt:x.
    #method real:x = x real.
    #method odd:x = x~intOp isOdd.
    #method code:x = CharValue new:x int.
    #method put:x &in:box = box << x.
    #method push:x &in:items = items += x.
}

#var count := Integer new.
#var size := Real new.
#var items := List new.
control from:1 &to:30000 &do: i [
    Hot abs:i. Hot abs:0.5r. Hot root:i. Hot root:0.5r. Hot whole:0.5r. Hot integer:0.5r. Hot real:i.
    Hot odd:i. Hot code:65. Hot put:i &in:count. Hot put:0.5r &in:size. Hot push:i &in:items.
].
#var least := -9223372036854775807 - 1.
console writeLine:(Hot abs:-7):" ":(Hot abs:-0.0r).     // expect: 7 0.0
console writeLine:(Hot abs:least).                      // expect: 9223372036854775808
console writeLine:(Hot root:2.25r):" ":(Hot root:9).    // expect: 1.5 3.0
console writeLine:(Hot root:-1.0r).                     // expect: nan
console writeLine:(Hot whole:-0.5r):" ":(Hot whole:-2.5r).  // expect: -0.0 -2.0
console writeLine:(Hot whole:1.0e19r == 1.0e19r).       // expect: true
console writeLine:(Hot integer:-2.5r).                  // expect: -2
console writeLine:(Hot integer:1.0e19r).                // expect: 10000000000000000000
console writeLine:(Hot real:9007199254740993 == 9007199254740992).  // expect: true
console writeLine:(Hot odd:-3):" ":(Hot odd:least).     // expect: true false
console writeLine:(Hot code:128512).                    // expect: 128512
console writeLine:(Hot code:55296 | onInvalidArgumentError: e [ e Message ]).  // expect: 55296 is not a code point
console writeLine:(Hot put:3 &in:size):" ":(Hot put:("A"@0) &in:count).        // expect: 3.0 65
console writeLine:(items length):" ":(items@29999).     // expect: 30000 30000
console writeLine:(Hot push:1 &in:(1, 2) | ifFailed:[ "fixed" ]).              // expect: fixed
// large: its loop must get hot
