#define Items = system'collections'List
#define Buffer = system'text'TextBuffer.
console writeLine:(Items new length, Buffer new length).  // expect: 0,0
