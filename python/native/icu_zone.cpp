// Debian compiles ICU's archives for programs, so in a module they cannot reach the C library's variables.
// They read two, to find the local time zone, which xeval never asks ICU for. The linker gives them these
// instead.

// NOLINTBEGIN(readability-identifier-naming)
long __wrap___timezone = 0;
const char* __wrap_tzname[] = {"UTC", "UTC"};
// NOLINTEND(readability-identifier-naming)
