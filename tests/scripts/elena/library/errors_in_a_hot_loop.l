// A native that machine code calls from within inlined methods raises to the right handler.
#class(role) Text { #method part:s:i = $self cut:s:i. #method cut:s:i = s Substring &index:i &length:2. }
#var caught := 0.
#var letters := 0.
control from:0 &to:299 &do: i [
    letters := letters + (Text part:"abc":(i~intOp mod:3) length | onOutOfRangeError: e [ caught := caught + 1. 0 ]).
    7 / (i and:1) | onInvalidArgumentError: e [ caught := caught + 1 ].
].
console writeLine:(letters, caught).  // expect: 400,250
