// What a String or a TextBuffer holds. While it is only appended to, each string that it gives extends the
// one before, so asking after every append takes linear time in all.

#pragma once

#include "engine/library/text_buffer.hpp"

namespace xeval::core::elena {

// NOLINTBEGIN(bugprone-derived-method-shadowing-base-method): it is never used as its base.
class MutableText : public TextBuffer {
 public:
  explicit MutableText(Runtime& runtime) : TextBuffer(runtime), heap_(runtime.heap) {}

  String* string() const {
    if (prefix_ == nullptr) prefix_ = TextBuffer::string();
    if (prefix_->length() == length()) return prefix_;
    return prefix_ = String::concatenate(heap_, prefix_->klass, *prefix_, view().substr(prefix_->byte_size()),
                                         length() - prefix_->length());
  }

  void splice(std::size_t start, std::size_t count, std::string_view text) {
    TextBuffer::splice(start, count, text);
    prefix_ = nullptr;
  }
  void insert(std::size_t index, std::string_view text) { splice(index, 0, text); }
  void erase(std::size_t start, std::size_t count) { splice(start, count, {}); }
  void assign(std::string_view text) { splice(0, length(), text); }
  void truncate(std::size_t count) { erase(count, length() - count); }
  void clear() { truncate(0); }

  void trace(Tracer& tracer) const {
    TextBuffer::trace(tracer);
    tracer.mark(prefix_);
  }

 private:
  Heap& heap_;
  mutable String* prefix_ = nullptr;  // The last string that it gave, if the text still starts with that.
};
// NOLINTEND(bugprone-derived-method-shadowing-base-method)

}  // namespace xeval::core::elena
