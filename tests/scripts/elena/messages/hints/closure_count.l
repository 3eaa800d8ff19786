#var f := (:a:b) [ a + b ].
f:1.  // expect runtime error: Closure does not understand eval(1); it answers eval(2)
