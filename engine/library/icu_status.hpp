// Turns ICU's status codes into the kernel's failures. Only the files that call ICU include this.

#pragma once

#include <unicode/utypes.h>

#include <string>

#include "engine/object/runtime.hpp"

namespace xeval::core {

inline void require_success(Runtime& runtime, UErrorCode status) {
  if (U_SUCCESS(status) != 0) return;
  if (status == U_MEMORY_ALLOCATION_ERROR) throw MemoryRefused("the system is out of memory");
  throw Failure(errors::other, runtime.string(std::string("ICU failed with ") + u_errorName(status)));
}

}  // namespace xeval::core
