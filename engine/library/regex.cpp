#include "engine/library/regex.hpp"

#include <fmt/core.h>
#include <unicode/regex.h>
#include <unicode/utext.h>

#include <exception>

#include "engine/library/icu_status.hpp"

namespace xeval::core {
namespace {

/// A class such as \p{L} compiles to some kilobytes.
constexpr std::size_t compiled_bytes_per_pattern_byte = 1024;

constexpr std::int32_t first_stack_size = 1 << 16;
constexpr std::int32_t largest_stack_size = 1 << 30;

/// Hands ICU text, and reads the clock whenever ICU fetches more of it, which is every few dozen bytes.
/// ICU's own callback is not enough: it does not run while a pattern is compiled, and it counts as one step
/// a scan of any length.
class Watch : private UTextFuncs {
 public:
  enum class Stage : std::uint8_t { compiling, matching };

  explicit Watch(Runtime& runtime) : UTextFuncs(), runtime_(runtime) {}

  /// The text, and any clone of it, refers to this watch.
  icu::LocalUTextPointer open(std::string_view bytes, Stage stage) {
    UErrorCode status = U_ZERO_ERROR;
    icu::LocalUTextPointer text(
        utext_openUTF8(nullptr, bytes.data(), static_cast<std::int64_t>(bytes.size()), &status));
    require_success(runtime_, status);
    plain_access_ = text->pFuncs->access;
    static_cast<UTextFuncs&>(*this) = *text->pFuncs;
    access = watched_access;
    text->pFuncs = this;
    stage_ = stage;
    return text;
  }

  void rethrow_limit() const {
    if (limit_) std::rethrow_exception(limit_);
  }

 private:
  static UBool watched_access(UText* text, std::int64_t index, UBool forward) {
    const auto& watch = *static_cast<const Watch*>(text->pFuncs);
    if (!watch.may_go_on()) index = utext_nativeLength(text);
    return watch.plain_access_(text, index, forward);
  }

  // A matcher owns all its state, so a limit may unwind through it. The compiler would leak, so it is
  // shown the end of the pattern instead, and the limit waits until it has returned.
  bool may_go_on() const {
    constexpr std::size_t bytes_per_access = 32;
    if (stage_ == Stage::matching) {
      runtime_.work(bytes_per_access);
      return true;
    }
    try {
      if (!limit_) runtime_.budget.poll();
    } catch (const LimitReached&) {
      limit_ = std::current_exception();
    }
    return !limit_;
  }

  Runtime& runtime_;
  UTextAccess* plain_access_ = nullptr;
  Stage stage_ = Stage::compiling;
  mutable std::exception_ptr limit_;
};

UBool poll_between_steps(const void* budget, std::int32_t /*steps*/) {
  const_cast<Budget*>(static_cast<const Budget*>(budget))->poll();
  return 1;
}

}  // namespace

class Regex::Matcher {
 public:
  Matcher(Runtime& runtime, std::string_view pattern)
      : runtime_(runtime),
        charge_(runtime.heap, saturating_multiply(pattern.size(), compiled_bytes_per_pattern_byte)),
        watch_(runtime) {
    compile(pattern);
    if (failure_) return;
    UErrorCode status = U_ZERO_ERROR;
    matcher_.reset(pattern_->matcher(status));
    require_success(runtime, status);
    matcher_->setMatchCallback(poll_between_steps, &runtime.budget, status);
    require_success(runtime, status);
    grow_stack(first_stack_size);
  }

  const std::optional<Failure>& failure() const { return failure_; }

  bool matches(std::string_view bytes) {
    if (bytes.size() > INT32_MAX) throw LimitReached("text of over 2 GiB cannot be matched");
    const icu::LocalUTextPointer text = watch_.open(bytes, Watch::Stage::matching);
    for (;;) {
      // ICU counts its steps afresh for each match, so many short ones would never reach the callback.
      runtime_.budget.poll();
      UErrorCode status = U_ZERO_ERROR;
      const bool matched = matcher_->reset(text.getAlias()).matches(status) != 0;
      if (status != U_REGEX_STACK_OVERFLOW) {
        require_success(runtime_, status);
        return matched;
      }
      if (stack_size_ == largest_stack_size) throw LimitReached("a regular expression backtracks too deeply");
      grow_stack(4 * stack_size_);
    }
  }

 private:
  void compile(std::string_view pattern) {
    const icu::LocalUTextPointer text = watch_.open(pattern, Watch::Stage::compiling);
    UParseError place{};
    UErrorCode status = U_ZERO_ERROR;
    pattern_.reset(icu::RegexPattern::compile(text.getAlias(), 0, place, status));
    watch_.rethrow_limit();
    if (U_SUCCESS(status) != 0) return;
    const std::string message = fmt::format("the regular expression '{}' is malformed at character {}",
                                            describe(runtime_, runtime_.string(pattern)), place.offset);
    failure_.emplace(errors::bad_argument, runtime_.string(message));
  }

  /// Lets the matcher use this much memory for backtracking, and counts it.
  void grow_stack(std::int32_t size) {
    charge_.add(static_cast<std::size_t>(size - stack_size_));
    stack_size_ = size;
    UErrorCode status = U_ZERO_ERROR;
    matcher_->setStackLimit(size, status);
    require_success(runtime_, status);
  }

  Runtime& runtime_;
  Charge charge_;
  Watch watch_;
  std::unique_ptr<icu::RegexPattern> pattern_;
  std::unique_ptr<icu::RegexMatcher> matcher_;
  std::int32_t stack_size_ = 0;
  std::optional<Failure> failure_;
};

Regex::Regex(Runtime& runtime, std::string_view pattern)
    : matcher_(std::make_unique<Matcher>(runtime, pattern)) {}

Regex::~Regex() = default;

const std::optional<Failure>& Regex::failure() const { return matcher_->failure(); }

bool Regex::matches(std::string_view text) { return matcher_->matches(text); }

}  // namespace xeval::core
