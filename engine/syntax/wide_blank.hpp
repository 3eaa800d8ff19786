// The rule for one of the spaces of text/blanks.hpp.

#pragma once

#include "engine/syntax/syntax_tree.hpp"
#include "engine/text/blanks.hpp"
#include "xeval/language/rules.hpp"

namespace xeval::core {

struct WideBlank : syntax::Custom<WideBlank> {
  static bool scan(syntax::Input& input, syntax::ParseState& state, const auto& /*inner*/) {
    if (input.empty() || input.peek_uint8() < 0x80) return false;
    SyntaxTree::of(state.tree)
        .budget()
        .work(1);  // It is asked at each letter of a name, however long that is.
    const std::size_t size = wide_blank_size(syntax::rest_of(input));
    input.bump(size);
    return size != 0;
  }
};

}  // namespace xeval::core
