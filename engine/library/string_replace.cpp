// The functions of strings.hpp that replace what they find.

#include "engine/library/pieces.hpp"
#include "engine/library/string_builder.hpp"
#include "engine/library/strings.hpp"

namespace xeval::core::strings {
namespace {

/// Writes a text with some of its ranges replaced, from left to right.
class Rewrite {
 public:
  Rewrite(Runtime& runtime, const Text& text) : original_(text), text_(text.view()), result_(runtime) {}

  std::size_t count() const { return count_; }
  std::size_t offset() const { return offset_; }
  bool at_end() const { return offset_ > text_.size(); }

  /// Passes one code point, or the end, where an empty part can match too.
  void step() { offset_ += offset_ < text_.size() ? code_at(text_, offset_).size : 1; }

  void replace(Match match, std::string_view replacement) {
    result_.runtime().work(replacement.size() + 1);
    result_.append(text_.substr(copied_, match.start - copied_));
    result_.append(replacement);
    offset_ = copied_ = match.end;
    if (match.start == match.end) step();
    ++count_;
  }

  String* finish() {
    if (count_ == 0) return whole(result_.runtime(), original_);
    result_.append(text_.substr(copied_));
    return result_.finish();
  }

 private:
  const Text& original_;
  std::string_view text_;
  StringBuilder result_;
  std::size_t copied_ = 0;
  std::size_t offset_ = 0;
  std::size_t count_ = 0;
};

/// Replaces the first part that matches at the rewrite's offset, or else steps on.
void replace_here(Runtime& runtime, Rewrite& rewrite, std::string_view text, Values pairs, Case mode) {
  const std::size_t at = rewrite.offset();
  for (std::size_t i = 0; i < pairs.size(); i += 2) {
    runtime.work(1);
    if (const auto size = match_start(runtime, text.substr(at), Text::from(pairs[i]), mode)) {
      rewrite.replace({at, at + *size}, Text::from(pairs[i + 1]));
      return;
    }
  }
  rewrite.step();
}

}  // namespace

String* replace(Runtime& runtime, const Text& text, std::string_view part, std::string_view replacement,
                std::size_t most, Case mode) {
  Rewrite rewrite(runtime, text);
  while (rewrite.count() < most && !rewrite.at_end()) {
    const std::optional<Match> match = find_bytes(runtime, text, part, rewrite.offset(), mode);
    if (!match) break;
    rewrite.replace(*match, replacement);
  }
  return rewrite.finish();
}

String* replace_each(Runtime& runtime, const Text& text, Values pairs, std::size_t most, Case mode) {
  if (pairs.size() % 2 != 0) {
    throw Failure(errors::bad_argument, runtime.string("the last part has no replacement"));
  }
  runtime.work(pairs.size());
  for (const Value item : pairs) require_text(runtime, item);

  Rewrite rewrite(runtime, text);
  while (!pairs.empty() && rewrite.count() < most && !rewrite.at_end()) {
    replace_here(runtime, rewrite, text, pairs, mode);
  }
  return rewrite.finish();
}

}  // namespace xeval::core::strings
