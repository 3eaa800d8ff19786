// Where a block's value is dropped, its last `name [ ... ]` runs, even if it uses the name.
#class Gate
{
    #field isOpen.
    #constructor new [ isOpen := true. ]
    #method pass [ isOpen [ console writeLine:"passed". isOpen := false. ]. ]
}
Gate new pass pass.  // expect: passed

#var ok := true.
control from:1 &to:2 &do: k [ ok [ console writeLine:"once". ok := false. ]. ].  // expect: once
ok := true.
(1, 2)~enumerable run: k [ k > 0 ? [ ok [ console writeLine:ok. ok := false ] ] ].  // expect: true
ok := true.
listControl foreach:(1, 2) &do: k [ ok [ console write:ok ] ].
console writeLine.  // expect: truetrue
#var none := nil.
none == nil [ console writeLine:"nil". ].  // expect: nil
ok := true.
ok [ console writeLine:ok ].  // expect: true
