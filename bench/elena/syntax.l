// Grows 50 random expressions and evaluates each N times: a deep tree of classes, and sends that meet many.
#class Node
{
    #method size = 1.
    #method wrap:value = value~intOp mod:10007.
}

#class Leaf : Node { #field theValue. }
#class Constant : Leaf { #method value:x = theValue. }
#class Input : Leaf { #method value:x = x. }
#class Scaled : Input { #method value:x = $self wrap:(x * theValue). }

#class Unary : Node
{
    #field theOperand.
    #method size = 1 + theOperand size.
    #method value:x = $self wrap:($self apply:(theOperand value:x)).
}
#class Square : Unary { #method apply:a = a * a. }
#class Successor : Unary { #method apply:a = a + 1. }

#class Binary : Node
{
    #field theLeft.
    #field theRight.
    #method size = 1 + theLeft size + theRight size.
    #method value:x = $self combine:(theLeft value:x) &with:(theRight value:x).
}
#class Arithmetic : Binary { #method combine:a &with:b = $self wrap:($self exact:a &with:b). }
#class Sum : Arithmetic { #method exact:a &with:b = a + b. }
#class Product : Arithmetic { #method exact:a &with:b = a * b. }
#class Mean : Sum { #method exact:a &with:b = ($super exact:a &with:b) / 2. }
#class Choice : Binary { #method combine:a &with:b = ($self prefers:a &over:b) ? [ a ] ! [ b ]. }
#class Least : Choice { #method prefers:a &over:b = a < b. }
#class Greatest : Choice { #method prefers:a &over:b = a > b. }

#class Grower
{
    #field theSeed.

    #method pick:limit
    [
        theSeed := (theSeed * 48271)~intOp mod:2147483647.
        ^ theSeed~intOp mod:limit.
    ]

    #method grow:depth
    [
        (depth == 0) ?
        [
            #var leaves := (Constant($self pick:100), Input(0), Scaled($self pick:100)).
            ^ leaves@($self pick:3).
        ].
        #var kind := $self pick:7.
        #var left := $self grow:(depth - 1).
        (kind == 0) ? [ ^ Square(left). ].
        (kind == 1) ? [ ^ Successor(left). ].
        #var right := $self grow:(depth - 1).
        ^ kind => 2 ? [ Sum(left, right) ] 3 ? [ Product(left, right) ] 4 ? [ Mean(left, right) ]
                  5 ? [ Least(left, right) ] ! [ Greatest(left, right) ].
    ]
}

#symbol program =
[
    #var n := console readLine:(Integer new) number.
    #var grower := Grower(1).
    #var total := 0.
    control from:1 &to:50 &do:(:i)
    [
        #var tree := grower grow:7.
        control from:1 &to:n &do:(:x) [ total := total + tree value:x. ].
        total := total + tree size.
    ].
    console writeLine:total.
].
