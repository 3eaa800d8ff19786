console writeLine:(abs:(Real new:-1), round:-1.5r, power:9:0.5r, ln:(exp:2), modulus:-7:2).  // expect: 1.0,-2.0,3.0,2.0,-1
