#var list := List new.
#loop true ? [ list += "item" ] | [ "never caught" ].  // expect limit error: memory
// flags: --max-memory=8M
