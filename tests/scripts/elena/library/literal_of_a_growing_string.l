#var s := String new.
#var texts := List new.
control from:1 &to:600 &do: i [ s += (i < 400 ? [ "ab" ] ! [ "éb" ]). texts += s literal. ].
#var branch := texts@599 + "x".
s += "y".
console writeLine:(texts@0, texts@299 length, texts@399@798, branch@1200, s literal@1200).  // expect: ab,600,é,x,y
s delete &index:0 &length:1.
s += "z".
console writeLine:(s literal@0, s literal length, (s << "new") literal).  // expect: b,1201,new
