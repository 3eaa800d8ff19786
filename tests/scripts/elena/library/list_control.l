#var list := List new += "b" += "c" += "a".
listControl foreach:list &do: x [ console write:x ].
console writeLine:(listControl find:"c" &in:list, listControl seek:list &until: x [ x < "b" ], listControl ifExist:"d" &in:list).
// expect: bcac,a,false
console writeLine:(listControl sort:list == list):" ":(listControl toArray:list).  // expect: true a,b,c
