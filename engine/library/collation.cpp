// The collation of unicode.hpp. It has a file of its own so that a program which never collates links, and
// at start-up relocates, none of ICU's collator.

#include <unicode/ucol.h>
#include <unicode/uiter.h>

#include "engine/library/icu_status.hpp"
#include "engine/library/unicode.hpp"

namespace xeval::core::unicode {
namespace {

class Collation : public Roots {
 public:
  explicit Collation(Runtime& runtime) : Roots(runtime.heap) {
    UErrorCode status = U_ZERO_ERROR;
    collator_.adoptInstead(ucol_open("", &status));
    ucol_setAttribute(collator_.getAlias(), UCOL_NORMALIZATION_MODE, UCOL_ON, &status);
    require_success(runtime, status);
  }

  const UCollator* collator() const { return collator_.getAlias(); }
  void trace(Tracer& /*tracer*/) const override {}

 private:
  icu::LocalUCollatorPointer collator_;
};

/// Reads text for ICU and reports the work. A limit unwinds through the comparison, which keeps no state.
class WatchedIterator : public UCharIterator {
 public:
  WatchedIterator(Runtime& runtime, std::string_view text) : UCharIterator(), runtime_(runtime) {
    if (text.size() > INT32_MAX) throw LimitReached("text of over 2 GiB cannot be collated");
    uiter_setUTF8(this, text.empty() ? "" : text.data(), static_cast<std::int32_t>(text.size()));
    plain_next_ = std::exchange(next, [](UCharIterator* iterator) {
      auto* self = static_cast<WatchedIterator*>(iterator);
      self->runtime_.work(1);
      return self->plain_next_(iterator);
    });
  }

 private:
  Runtime& runtime_;
  UCharIteratorNext* plain_next_;
};

}  // namespace

int collate(Runtime& runtime, std::string_view left, std::string_view right) {
  WatchedIterator one(runtime, left);
  WatchedIterator other(runtime, right);
  // ICU keeps eight bytes of weights for each code unit that it has read, in a buffer that doubles.
  const Charge weights(runtime.heap, 16 * (left.size() + right.size()));
  UErrorCode status = U_ZERO_ERROR;
  const int order = ucol_strcollIter(runtime.service<Collation>().collator(), &one, &other, &status);
  require_success(runtime, status);
  return order;
}

}  // namespace xeval::core::unicode
