// Classes, messages with subjects, and dispatch: the argument decides which method a message finds.
#define extensions.

#class Circle
{
    #field theRadius.

    #constructor new &radius:radius [ theRadius := radius. ]

    #method radius = theRadius.
    #method <= &circle:$self.
}

#class Rectangle
{
    #field theWidth.
    #field theHeight.

    #constructor new &width:width &height:height [ theWidth := width. theHeight := height. ]
    #constructor square:side => &new &width:side &height:side.

    #method area = theWidth * theHeight.
    #method <= &rectangle:$self.
}

#class(role) Describer
{
    // `describe::shape` becomes `describe &circle:` or `describe &rectangle:`.
    #method eval:shape = $self describe::shape.

    #method describe &circle:circle = "a circle of radius " + circle radius literal.
    #method describe &rectangle:rectangle = "a rectangle of area " + rectangle area literal.
}

#symbol program =
[
    #var shapes := (Circle new &radius:1.5r, Rectangle new &width:2 &height:3, Rectangle square:4, "a string").

    control foreach:shapes &do: shape
    [
        consoleEx writeLine:(Describer:shape | ifFailed:[ "not a shape" ]).
    ].
].
