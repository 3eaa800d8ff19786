console writeLine:"""%72%105%%%8364""".  // expect: "Hi%€"
console writeLine:("%r%n%t%a%b%0" length, "%r"@0 int).  // expect: 6,13
