// Its ^ ends one pass, and each pass has variables of its own.
#var kept := List new.
control forrange &int:1 &int:4 &do:(&int:i) [ i == 2 ? [ ^ nil. ]. kept += [ i ]. i := 0. ].
control foreach:kept &do: f [ console write:(f eval) ].
console writeLine.  // expect: 134
