// What is certain about a frame at one point of machine code.
//
// The same instruction may be translated several times, once for each context in which it is reached. So a
// type that one guard has proved needs no second guard, and a loop's second translation starts with all that
// its first turn found out.

#pragma once

#include <optional>
#include <vector>

#include "engine/jit/flow.hpp"

namespace xeval::core::jit {

/// What is certain about a slot whose tag is.
struct Fact {
  static constexpr int homeless = -1;

  bool is_saved() const { return !has_new_bits && !has_new_tag; }
  friend bool operator==(const Fact&, const Fact&) = default;

  Slot slot = 0;
  Tag tag = Tag::nil;
  std::optional<Layout> layout{};
  const Class* klass = nullptr;
  std::optional<std::uint64_t> constant{};

  int home = homeless;        ///< Which register holds the payload: a vector one for a double.
  bool has_new_bits = false;  ///< Whether the frame has yet to get the payload.
  bool has_new_tag = false;
};

struct Context {
  Fact* find(Slot slot);
  const Fact* find(Slot slot) const { return const_cast<Context*>(this)->find(slot); }

  /// Whether code that was made for `other` is right here too, once its registers are loaded.
  bool implies(const Context& other) const;

  /// How much it knows.
  int weight() const;

  /// Keeps only what is also true in `other`.
  void meet(const Context& other);

  friend bool operator==(const Context&, const Context&) = default;

  std::vector<Fact> facts;

  // The stacks are known to have room for this many slots from the frame's start, and this many more calls.
  Slot slot_room = 0;
  int call_room = 0;
};

}  // namespace xeval::core::jit
