#class Walker {
    #method move:x &to:y = "to".
    #method move:x &by:y = "by".
    #method turn:x:y = "whole".
    #method turn:x &to:y = "shortened".
    #method Size = 1.
    #method size = 2.
    #method divide:x = "divided".
    #method getAt:i = i.
    #method $hidden = 3.
}
#class Same {
    #method equal:other = true.
}
#class Proxy {
    #method => (Walker new).
}
#static primes = (2, 3, 5).
#symbol initial = "word"@0.
