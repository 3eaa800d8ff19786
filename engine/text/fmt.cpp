// The body of {fmt}. Compiling it here lets every other file include the light <fmt/core.h>,
// and spares the program a shared library to load.

#include <fmt/format-inl.h>

// The header declares these and leaves their instantiation to the library.
template char fmt::detail::decimal_point_impl<char>(locale_ref);
template fmt::detail::thousands_sep_result<char> fmt::detail::thousands_sep_impl<char>(locale_ref);
