// flags: -D n=08 -D r=1e2 -D s=1x -D 'q="7"' -D nil=hidden
console writeLine:(n + 1, 'r, s, q + "!", nil).  // expect: 9,100.0,1x,7!,hidden
