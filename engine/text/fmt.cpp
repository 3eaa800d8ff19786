// The body of {fmt}. Compiling it here lets every other file include the light <fmt/core.h>,
// and spares the program a shared library to load.

#include <fmt/format-inl.h>
