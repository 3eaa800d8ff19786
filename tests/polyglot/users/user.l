// cannot key at home: to ELENA its own Dictionary is a list of pairs, which `@` takes by position

// cell call
console writeLine:(twice:21).

// cell callback
console writeLine:(apply:(:n)[ n + 1 ]:7).

// cell index
console writeLine:(items@0).
items@1 := 25.
console writeLine:(middle eval).

// cell key
console writeLine:(prices@"tea").
prices@"tea" := 4.
console writeLine:(prices@"tea").

// cell iterate
control foreach:items &do: item [ console writeLine:item. ].

// cell member
#var b := Box new &size:3.
console writeLine:(b size).
b set &size:5.
console writeLine:(b size).

// cell method
console writeLine:(Box new &size:3 scaled:4).

// cell operator
console writeLine:(cents:((money:5) + (money:7))).

// cell catch
ratio:1:0 | [ console writeLine:"caught". ].

// cell error
ratio:1:0.
