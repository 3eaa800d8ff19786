#var ok := true.
#var f := [ ok [ ok := false. ]. ].  // expect syntax error: write 'ok ? [ ... ]' to run the block, or '(:ok) [ ... ]' for a closure
