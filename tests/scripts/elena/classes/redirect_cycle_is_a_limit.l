#class A { #field next. #method close [ next := $self. ] #method => next. }
A new close anything.  // expect limit error: depth
// flags: --max-depth=500
