// Moves eight bodies under gravity for N ticks, and prints their energy: floating-point fields.
#define extensions.

#class Vector
{
    #field theX.
    #field theY.
    #field theZ.

    #method x = theX.
    #method y = theY.
    #method z = theZ.
    #method square = theX * theX + theY * theY + theZ * theZ.

    #method move:other &by:factor
    [
        theX := theX + other x * factor.
        theY := theY + other y * factor.
        theZ := theZ + other z * factor.
    ]

    #method span:from &to:to
    [
        theX := to x - from x.
        theY := to y - from y.
        theZ := to z - from z.
    ]
}

#class Body
{
    #field thePlace.
    #field theSpeed.
    #field theMass.

    #method place = thePlace.
    #method speed = theSpeed.
    #method mass = theMass.
    #method drift:time [ thePlace move:theSpeed &by:time. ]
}

#class System
{
    #field theBodies.
    #field theGap.

    #method tick:time
    [
        #var count := theBodies length.
        #var i := 0.
        #loop (i < count) ?
        [
            #var one := theBodies@i.
            #var j := i + 1.
            #loop (j < count) ?
            [
                #var other := theBodies@j.
                theGap span:(one place) &to:(other place).
                #var square := theGap square + 0.01r.
                #var pull := time / (square * (square~mathOp Sqrt)).
                one speed move:theGap &by:(other mass * pull).
                other speed move:theGap &by:(0.0r - one mass * pull).
                j := j + 1.
            ].
            i := i + 1.
        ].
        control foreach:theBodies &do:(:body) [ body drift:time. ].
    ]

    #method energy
    [
        #var total := 0.0r.
        control foreach:theBodies &do:(:body) [ total := total + 0.5r * body mass * body speed square. ].
        ^ total.
    ]
}

#symbol program =
[
    #var n := console readLine:(Integer new) number.
    #var bodies := Array new &length:8.
    control from:0 &to:7 &do:(:i)
    [
        #var place := Vector(1.0r * i, 0.5r * (i~intOp mod:3), 0.25r * (i~intOp mod:2)).
        bodies@i := Body(place, Vector(0.0r, 0.1r * i - 0.35r, 0.0r), 1.0r + 0.125r * i).
    ].
    #var system := System(bodies, Vector(0.0r, 0.0r, 0.0r)).
    control from:1 &to:n &do:(:i) [ system tick:0.001r. ].
    console writeLine:(convertor toInt:((system energy * 1000000.0r)~mathOp Int)).
].
