#class(role) Verdict { #method(extension) not = self ? [ "same" ] ! [ "different" ]. }
#use Verdict.
console writeLine:(1 != 1, 1 != 2, 1 != nil, nil != nil).  // expect: same,different,different,same
