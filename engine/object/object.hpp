// The header of everything on the heap, and how a C++ type becomes a heap object.
//
// An object has a class, which says what it answers, and a layout, which says how it is stored. The
// two are independent: a language may have several classes over one layout. The six layouts that the
// interpreter reads are built in. Any other type derives from Payload:
//
//     struct Pair : Payload {
//       Pair(Value first, Value second);
//       void trace(Tracer& tracer) const { tracer.mark(first, second); }
//       Value first, second;
//     };
//     Pair* pair = runtime.heap.make<Pair>(pair_class, one, other);

#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <type_traits>

#include "engine/object/value.hpp"

namespace xeval::core {

class Class;
class Heap;
class Runtime;
class Tracer;

/// Where machine code finds the private fields that it reads (see jit/offsets.hpp).
struct Offsets;

enum class Layout : std::uint8_t { instance, cell, string, list, table, closure, payload };

struct Object {
  static constexpr std::uint8_t alone_flag = 1;      ///< Allocated by itself, not in a page.
  static constexpr std::uint8_t finalised_flag = 2;  ///< Owns memory that must be freed with it.
  static constexpr std::uint8_t interned_flag = 4;   ///< A string that no other interned one equals.
  static constexpr std::uint8_t prefix_flag = 8;     ///< A string whose bytes lie in a separate store.

  Class* klass = nullptr;
  std::uint32_t count = 0;  ///< The number of fields, items or bytes; free for a payload's own use.
  Layout layout = Layout::payload;
  std::uint8_t flags = 0;
  std::uint16_t mark = 0;  ///< The last collection that reached this object.
};

static_assert(sizeof(Object) == 16);

/// The memory that follows an object which was made with room to spare.
template <class Item, class T>
Item* trailing(const T* object) {
  return reinterpret_cast<Item*>(const_cast<T*>(object) + 1);
}

struct Payload;

/// What the kernel needs to know about a payload's type. Each entry may be null.
struct PayloadType {
  void (*trace)(const Payload&, Tracer&) = nullptr;
  void (*destroy)(Payload&) = nullptr;
  std::size_t (*hash)(const Payload&) = nullptr;
  bool (*same_key)(const Payload&, const Payload&) = nullptr;
  std::string (*describe)(const Payload&, Runtime&) = nullptr;
};

/// The base of heap objects of any C++ type without virtual functions.
///
/// A type that holds values has `void trace(Tracer&) const`. One that is a table key by content has
/// `hash()` and `same_key(const T&)`. One that error messages show by content has `describe(Runtime&)`.
/// A destructor must not look at other heap objects.
struct Payload : Object {
  const PayloadType* type = nullptr;
};

template <class T>
consteval PayloadType describe_payload() {
  static_assert(!std::is_polymorphic_v<T>, "the header must come first; hold a polymorphic part by pointer");
  PayloadType type;
  if constexpr (requires(const T& self, Tracer& tracer) { self.trace(tracer); }) {
    type.trace = [](const Payload& self, Tracer& tracer) { static_cast<const T&>(self).trace(tracer); };
  }
  if constexpr (!std::is_trivially_destructible_v<T>) {
    type.destroy = [](Payload& self) { static_cast<T&>(self).~T(); };
  }
  if constexpr (requires(const T& self) { self.same_key(self); }) {
    type.hash = [](const Payload& self) -> std::size_t { return static_cast<const T&>(self).hash(); };
    type.same_key = [](const Payload& self, const Payload& other) {
      return static_cast<const T&>(self).same_key(static_cast<const T&>(other));
    };
  }
  if constexpr (requires(const T& self, Runtime& runtime) { self.describe(runtime); }) {
    type.describe = [](const Payload& self, Runtime& runtime) {
      return static_cast<const T&>(self).describe(runtime);
    };
  }
  return type;
}

template <class T>
inline constexpr PayloadType payload_type = describe_payload<T>();

template <class T>
bool Value::is() const {
  if (!is_object()) return false;
  if constexpr (std::derived_from<T, Payload>) {
    return as_object()->layout == Layout::payload &&
           static_cast<Payload*>(as_object())->type == &payload_type<T>;
  } else {
    return as_object()->layout == T::own_layout;
  }
}

/// The object if it is a payload of any type, else null.
inline const Payload* as_payload(Value value) {
  const bool is_payload = value.is_object() && value.as_object()->layout == Layout::payload;
  return is_payload ? static_cast<const Payload*>(value.as_object()) : nullptr;
}

/// An object with a fixed number of fields.
struct Instance : Object {
  static constexpr Layout own_layout = Layout::instance;

  std::span<Value> fields() const { return {trailing<Value>(this), count}; }
  Value& field(std::size_t index) const { return trailing<Value>(this)[index]; }
};

/// A variable that outlives a call: a global, or a local that closures share.
struct Cell : Object {
  static constexpr Layout own_layout = Layout::cell;

  Value value;
};

/// Stores into a heap object. Every such store in the interpreter comes here, to leave room for a write
/// barrier.
inline void store(Object& /*owner*/, Value& slot, const Value& value) { slot.assign(value); }

}  // namespace xeval::core
