// flags: --print
#class Point { #field x. }
Point(1)  // expect: Point
