(2, 1) sort:(:a:b) [ a < b ].  // expect runtime error: the role indexable does
