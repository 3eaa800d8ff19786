// What an error is about, in terms that hold for every language. A host tells errors apart by it.

#pragma once

#include <cstdint>

namespace xeval::core {

enum class Cause : std::uint8_t {
  unstated,  ///< It counts as `parse` before a run, and as `operation` in one.
  parse,
  unknown_operator,
  unknown_function,
  unknown_value,
  type_mismatch,
  argument_list,
  operation,
};

}  // namespace xeval::core
