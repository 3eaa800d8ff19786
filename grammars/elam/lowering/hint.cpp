#include "grammars/elam/lowering/hint.hpp"

#include "engine/library/unicode.hpp"
#include "engine/text/utf8.hpp"

namespace xeval::core::elam {

Hint::Hint(Runtime& runtime, std::string_view unknown) : suggestion(unknown), runtime_(runtime) {
  if (!utf8::is_ascii(unknown)) composed_ = unicode::normalise(runtime, unknown);
}

// Some systems save 'é' as a letter and an accent. Suggesting a name that looks the same would only puzzle.
void Hint::consider(std::string_view known) {
  runtime_.work(known.size());
  suggestion.consider(known);
  if (composed_ == nullptr || utf8::is_ascii(known)) return;
  has_lookalike_ |= unicode::normalise(runtime_, known)->view() == composed_->view();
}

std::string Hint::text() const {
  return has_lookalike_
             ? "; a known name looks the same but encodes its accents differently (use Unicode NFC for both)"
             : suggestion.text();
}

}  // namespace xeval::core::elam
