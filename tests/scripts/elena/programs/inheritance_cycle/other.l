#class B : main'A { }
