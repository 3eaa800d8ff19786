"""The Python package, as it is installed from its wheel."""
