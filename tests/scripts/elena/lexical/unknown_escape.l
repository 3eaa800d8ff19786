console writeLine:"%q".  // expect syntax error at 1:20: %%
