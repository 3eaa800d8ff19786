#class(role) Twice { #method(extension) doubled = self * 2. #method(extension) read:x = self + x. }
console writeLine:(4 doubled | ifFailed:[ "not yet" ]).  // expect: not yet
#use Twice.
console writeLine:(4 doubled, 4 >> 1).  // expect: 8,5
