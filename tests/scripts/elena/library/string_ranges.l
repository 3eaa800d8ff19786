#symbol try = (:f) [ f eval | onOutOfRangeError: e [ "range" ] ].
console writeLine:(try:[ "ab" Substring &index:1 &length:2 ], try:[ "ab" indexOf &index:3 &literal:"" ]).  // expect: range,range
console writeLine:(try:[ "ab" insert &index:3 &literal:"" ], try:[ "ab" delete &index:-1 &length:1 ]).  // expect: range,range
console writeLine:(try:[ "ab"@100000000000000000000 ], try:[ ""@0 ]).  // expect: range,range
