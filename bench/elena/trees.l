// Allocation and collection: makes twenty complete binary trees of depth N, and counts their nodes.
#class Node
{
    #field theLeft.
    #field theRight.

    #method size = nil == theLeft ? [ 1 ] ! [ theLeft size + theRight size + 1 ].
}

#symbol grow = (:levels) [ levels > 0 ? [ Node(grow:(levels - 1), grow:(levels - 1)) ] ! [ Node() ] ].

#var depth := convertor toInt:(console readLine).
#var nodes := 0.
control from:1 &to:20 &do: pass [ nodes := nodes + grow:depth size ].
console writeLine:nodes.
