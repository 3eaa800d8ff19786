#var d := Dictionary new.
d set &key:1 &value:"one" set &key:("a"@0) &value:"char" set &key:1.0r &value:"real" append &key:1 &value:"again".
console writeLine:(d length, d getAt &key:(Integer new:1), d getAt &key:97, d getAt &key:(String new:"a"), d getAt &key:2).
// expect: 3,real,char,char,nil
