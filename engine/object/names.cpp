#include "engine/object/names.hpp"

#include <algorithm>
#include <bit>

#include "engine/object/class.hpp"
#include "engine/text/utf8.hpp"

namespace xeval::core {
namespace {

// Each name is charged for its share of the slots, at its largest: while a set is being rebuilt.
constexpr std::size_t bytes_of_slots = 6 * sizeof(void*);

std::size_t hash_of(const String& name, int arity) {
  return name.hash() + static_cast<std::size_t>(arity) * 0x9E37;
}
std::size_t hash_of(const String& string) { return string.hash(); }
std::size_t hash_of(const Selector& selector) { return hash_of(*selector.name, selector.arity); }

}  // namespace

template <class T>
template <class Matches, class Make>
T* Names::WeakSet<T>::find_or_add(std::size_t hash, const Matches& matches, const Make& make) {
  if (2 * size_ >= slots_.size()) rebuild(2 * slots_.size());
  const std::size_t mask = slots_.size() - 1;
  std::size_t at = hash & mask;
  for (; slots_[at] != nullptr; at = (at + 1) & mask) {
    if (matches(*slots_[at])) return slots_[at];
  }
  slots_[at] = make();
  ++size_;
  return slots_[at];
}

template <class T>
void Names::WeakSet<T>::forget_dead(const Tracer& tracer) {
  const std::size_t before = size_;
  for (T*& slot : slots_) {
    if (slot == nullptr || tracer.is_marked(slot)) continue;
    std::exchange(slot, nullptr)->klass->heap().refund(bytes_of_slots);
    --size_;
  }
  if (size_ < before) rebuild(std::min(slots_.size(), std::bit_ceil(4 * size_ + 128)));
}

template <class T>
void Names::WeakSet<T>::rebuild(std::size_t capacity) {
  for (T* item : std::exchange(slots_, std::vector<T*>(capacity))) {
    if (item == nullptr) continue;
    std::size_t at = hash_of(*item) & (capacity - 1);
    while (slots_[at] != nullptr) at = (at + 1) & (capacity - 1);
    slots_[at] = item;
  }
}

String* Names::intern(Class* klass, std::string_view text) {
  if (!utf8::is_ascii(text) && utf8::find_invalid(text) != std::string_view::npos) {
    return intern(klass, utf8::repair(text));
  }
  const auto matches = [&](const String& known) { return known.view() == text; };
  return strings_.find_or_add(String::hash_of(text), matches, [&] {
    String* string = String::make(heap_, klass, text);
    heap_.charge(bytes_of_slots);
    string->flags |= Object::interned_flag;
    return string;
  });
}

Selector* Names::selector(Class* klass, String* name, int arity) {
  if ((name->flags & Object::interned_flag) == 0) name = intern(name->klass, name->view());
  const auto matches = [&](const Selector& known) { return known.name == name && known.arity == arity; };
  return selectors_.find_or_add(hash_of(*name, arity), matches, [&] {
    auto* selector = heap_.make<Selector>(klass, name, arity);
    heap_.charge(bytes_of_slots);
    return selector;
  });
}

void Names::forget_dead(const Tracer& tracer) {
  selectors_.forget_dead(tracer);
  strings_.forget_dead(tracer);
}

}  // namespace xeval::core
