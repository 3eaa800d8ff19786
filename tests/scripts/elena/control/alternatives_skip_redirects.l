#class Proxy { #method => 5. }
console writeLine:([ #throw Proxy new. ] eval | negative | ifFailed:[ "not followed" ]).  // expect: not followed
