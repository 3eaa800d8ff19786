"""Every limit, tried on every language."""
