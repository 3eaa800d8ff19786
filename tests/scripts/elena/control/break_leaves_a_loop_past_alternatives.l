#loop true ? [ true ? [ #break. ] | [ console write:"never" ]. ].
console writeLine:"left".  // expect: left
