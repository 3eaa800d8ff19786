#class(role) R { #field x. }  // expect syntax error: cannot have fields
1.
