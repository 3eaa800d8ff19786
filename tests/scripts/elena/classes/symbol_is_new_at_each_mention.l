#symbol object = { }.
#symbol block = [ 1 ].
#static kept = { }.
console writeLine:(object == object, block == block, kept == kept, block eval).  // expect: false,false,true,1
