// Linked into each test program, so that its engines obey XEVAL_JIT and XEVAL_GC_STRESS as the command's do.

#include "engine/platform/process.hpp"

namespace {

[[maybe_unused]] const bool is_dedicated = (xeval::core::platform::dedicate_process(), true);

}  // namespace
