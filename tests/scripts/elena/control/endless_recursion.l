#symbol f = (:n) [ 1 + (f:n) ].
f:0.  // expect limit error at any: depth
// large: two hundred thousand calls are in progress.
