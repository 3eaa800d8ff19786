#symbol kind = {
    of &int:x = "int". of &real:x = "real". of &bool:x = "bool". of &variant:x = "variant".
    of &datetime:x = "datetime". of &enumerable:x = "enumerable". of &action:x = "action". of &object:x = "object".
}.
console writeLine:(kind of::(Long new), kind of::(Real new), kind of::(Boolean new:true), kind of::(Variable new:1)).
// expect: int,real,bool,int
console writeLine:(kind of::(Variant new:"1"), kind of::now, kind of::(Dictionary new), kind of::(&int:i) [ ]).
// expect: variant,datetime,enumerable,action
console writeLine:(kind of::Wrap(1, 2), kind of::abs).  // expect: object,action
