control forrange &int:0 &int:5 &int:0 &do:(&int:i) [ ].  // expect runtime error: positive
