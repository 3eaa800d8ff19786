var n := 3.  // expect syntax error: a variable is declared by '#var'; this looks like a later ELENA
