// The rule for one of the spaces of text/blanks.hpp.

#pragma once

#include "engine/text/blanks.hpp"
#include "xeval/language/rules.hpp"

namespace xeval::core {

struct WideBlank : syntax::Custom<WideBlank> {
  static bool scan(syntax::Input& input, syntax::ParseState& /*state*/, const auto& /*inner*/) {
    const std::size_t size = wide_blank_size(syntax::rest_of(input));
    input.bump(size);
    return size != 0;
  }
};

}  // namespace xeval::core
