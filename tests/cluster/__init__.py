"""The Python package with the libraries that Debian lacks. `./dev cluster` runs this."""
