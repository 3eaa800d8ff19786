#include "engine/object/string.hpp"

#include <algorithm>

#include "engine/object/class.hpp"
#include "engine/object/huge_string.hpp"
#include "engine/text/utf8.hpp"

namespace xeval::core {
namespace {

constexpr std::size_t stride = 32;

// The milestones start at the first aligned place after the NUL.
std::size_t milestones_offset(std::size_t bytes) { return (bytes + 4) / 4 * 4; }

}  // namespace

String* String::allocate(Heap& heap, Class* klass, std::size_t bytes, std::size_t length) {
  if (bytes > UINT32_MAX) throw LimitReached("the size limit of 4 GiB for one string was exceeded");
  heap.budget().work(bytes);
  const std::size_t milestones = length == bytes ? 0 : length / stride;
  auto* string =
      heap.make_with_room<String>(milestones_offset(bytes) + milestones * sizeof(std::uint32_t), klass);
  string->count = static_cast<std::uint32_t>(bytes);
  string->length_ = static_cast<std::uint32_t>(length);

  char* text = trailing<char>(string);
  text[bytes] = '\0';
  if (milestones > 0) *reinterpret_cast<std::uint32_t*>(text + milestones_offset(bytes)) = 0;
  return string;
}

String* String::make(Heap& heap, Class* klass, std::string_view text) {
  std::size_t length = text.size();
  if (!utf8::is_ascii(text)) {
    if (utf8::find_invalid(text) != std::string_view::npos) return make(heap, klass, utf8::repair(text));
    length = utf8::length(text);
  }
  String* string = allocate(heap, klass, text.size(), length);
  std::copy(text.begin(), text.end(), trailing<char>(string));
  return string;
}

String* String::concatenate(Heap& heap, const String& left, const String& right) {
  String* string =
      allocate(heap, left.klass, left.byte_size() + right.byte_size(), left.length() + right.length());
  char* rest = std::copy_n(left.view().data(), left.byte_size(), trailing<char>(string));
  std::copy_n(right.view().data(), right.byte_size(), rest);
  return string;
}

// Milestone i is the offset of code point (i + 1) * stride. The first is zero until they are filled in.
std::span<const std::uint32_t> String::milestones() const {
  auto* first = reinterpret_cast<std::uint32_t*>(trailing<char>(this) + milestones_offset(count));
  const std::span<std::uint32_t> offsets(first, length_ / stride);
  if (!offsets.empty() && offsets.front() == 0) {
    // The first is written last, in case the time ends on the way.
    const std::size_t first_offset = utf8::skip(view(), stride);
    std::size_t offset = first_offset;
    for (std::uint32_t& milestone : offsets.subspan(1)) {
      if (is_slow_to_index(*this)) klass->fields.get_allocator().heap().budget().work(stride);
      offset += utf8::skip(view().substr(offset), stride);
      milestone = static_cast<std::uint32_t>(offset);
    }
    offsets.front() = static_cast<std::uint32_t>(first_offset);
  }
  return offsets;
}

std::size_t String::find_offset(std::size_t index) const {
  const std::size_t from = index < stride ? 0 : milestones()[index / stride - 1];
  return from + utf8::skip(view().substr(from), index % stride);
}

std::size_t String::index_of(std::size_t offset) const {
  if (is_ascii()) return offset;
  const auto offsets = milestones();
  const auto passed =
      static_cast<std::size_t>(std::upper_bound(offsets.begin(), offsets.end(), offset) - offsets.begin());
  const std::size_t from = passed == 0 ? 0 : offsets[passed - 1];
  return passed * stride + utf8::length(view().substr(from, offset - from));
}

char32_t String::decode_at(std::size_t index) const {
  return utf8::decode(view().substr(find_offset(index))).code;
}

std::uint32_t String::hash_of(std::string_view text) {
  return std::max(static_cast<std::uint32_t>(std::hash<std::string_view>{}(text)), std::uint32_t{1});
}

}  // namespace xeval::core
