// Floating point: counts the points of an N by N grid that 50 Mandelbrot steps keep within a radius of 2.
#symbol isBounded = (:cr:ci)
[
    #var re := 0.0r.
    #var im := 0.0r.
    nil == control forrange &int:1 &int:50 &do:(&int:step)
    [
        #var nextRe := re * re - im * im + cr.
        im := 2.0r * re * im + ci.
        re := nextRe.
        re * re + im * im > 4.0r ? [ #break step. ].
    ]
].

#var side := convertor toInt:(console readLine).
#var bounded := 0.
control from:0 &to:(side - 1) &do: row
[
    #var ci := 2.0r * row / side - 1.0r.
    control from:0 &to:(side - 1) &do: column
    [
        isBounded:(2.0r * column / side - 1.5r):ci ? [ bounded := bounded + 1 ].
    ].
].
console writeLine:bounded.
