"""Machine code, compared with the interpreter."""
