// From what size the first index into a string that is not ASCII takes long enough to watch the clock.

#pragma once

#include "engine/object/string.hpp"

namespace xeval::core {

/// Indexing such a string may throw at the time limit, so no fast path does it.
inline bool is_slow_to_index(const String& string) {
  return !string.is_ascii() && string.byte_size() > std::size_t{32} << 20;
}

}  // namespace xeval::core
