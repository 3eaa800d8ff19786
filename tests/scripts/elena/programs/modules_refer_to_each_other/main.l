#define even.
console writeLine:(isEven:10, odd'isOdd:7, odd'Child new name).  // expect: true,true,parent
