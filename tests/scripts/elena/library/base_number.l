#class Metres : BaseNumber {
    #field n.
    #method n = n.
    #method subtract &metres:m = Metres(n - m n).
    #method divide &int:k = Metres(n / k).
    #method less &metres:m = n < m n.
    #method <= &metres:$self.
}
console writeLine:(((Metres(9) - Metres(1)) / 2) n, Metres(1) >= Metres(1), Metres(1) > Metres(2)).  // expect: 4,true,false
Metres(1) + 1.  // expect runtime error: add&int(1)
