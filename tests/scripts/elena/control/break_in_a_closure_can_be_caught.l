#var result := control foreach:(1, 2) &do: x [ true ? [ #break x * 10. ] | stop [ console write:"caught " ]. ].
console writeLine:result.  // expect: caught caught nil
