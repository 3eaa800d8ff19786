// A value of any language: a tag and a payload, sixteen bytes in all.
//
// Nil, booleans, characters, 64-bit integers and doubles live in the value itself, so arithmetic
// never allocates. Everything else is a pointer to an Object on the heap. Memory filled with zeros
// reads as nil.

#pragma once

#include <bit>
#include <cassert>
#include <concepts>
#include <cstdint>
#include <span>

namespace xeval::core {

struct Object;

// A full word, so that the processor can forward a stored tag to any later load of it.
enum class Tag : std::uint64_t {  // NOLINT(performance-enum-size)
  nil,
  no,
  yes,
  integer,
  real,
  character,
  object,
  unset,   ///< In a variable that has no value yet. No script ever receives it.
  signal,  ///< Only inside a Result.
};

/// A set of tags, one bit for each.
using TagSet = std::uint32_t;

template <std::same_as<Tag>... Tags>
constexpr TagSet tag_set(Tags... tags) {
  return (TagSet{0} | ... | (TagSet{1} << static_cast<unsigned>(tags)));
}

class Value {
 public:
  constexpr Value() = default;

  /// Any object is a value. The pointer must not be null.
  template <std::derived_from<Object> T>
  Value(const T* object)
      : Value(Tag::object, std::bit_cast<std::uint64_t>(static_cast<const Object*>(object))) {
    assert(object != nullptr);
  }

  static constexpr Value nil() { return {}; }
  static constexpr Value unset() { return {Tag::unset, 0}; }
  static constexpr Value boolean(bool truth) { return {truth ? Tag::yes : Tag::no, 0}; }
  static constexpr Value integer(std::int64_t number) {
    return {Tag::integer, static_cast<std::uint64_t>(number)};
  }
  static constexpr Value real(double number) { return {Tag::real, std::bit_cast<std::uint64_t>(number)}; }
  static constexpr Value character(char32_t code) { return {Tag::character, code}; }
  static constexpr Value from_parts(Tag tag, std::uint64_t bits) { return {tag, bits}; }

  constexpr Tag tag() const { return tag_; }
  constexpr std::uint64_t bits() const { return bits_; }
  constexpr bool has_tag(TagSet tags) const { return (tags >> static_cast<unsigned>(tag_) & 1) != 0; }

  constexpr bool is_nil() const { return tag_ == Tag::nil; }
  constexpr bool is_unset() const { return tag_ == Tag::unset; }
  constexpr bool is_true() const { return tag_ == Tag::yes; }
  constexpr bool is_false() const { return tag_ == Tag::no; }
  constexpr bool is_boolean() const { return is_true() || is_false(); }
  constexpr bool is_int() const { return tag_ == Tag::integer; }
  constexpr bool is_double() const { return tag_ == Tag::real; }
  constexpr bool is_character() const { return tag_ == Tag::character; }
  constexpr bool is_object() const { return tag_ == Tag::object; }

  constexpr std::int64_t as_int() const { return static_cast<std::int64_t>(bits_); }
  constexpr double as_double() const { return std::bit_cast<double>(bits_); }
  constexpr char32_t as_character() const { return static_cast<char32_t>(bits_); }
  Object* as_object() const { return std::bit_cast<Object*>(bits_); }

  /// Whether this is an object with the layout of T. Its class does not matter.
  template <class T>
  bool is() const;

  template <class T>
  T& as() const {
    assert(is<T>());
    return *static_cast<T*>(as_object());
  }

  /// The object if it is a T, else null.
  template <class T>
  T* to() const {
    return is<T>() ? &as<T>() : nullptr;
  }

  /// The same object, or the same immediate value bit for bit.
  constexpr bool identical(Value other) const { return tag_ == other.tag_ && bits_ == other.bits_; }

  /// Assignment for hot paths. Plain `=` is one wide move, which stalls if the halves were just stored apart.
  constexpr void assign(const Value& other) {
    bits_ = other.bits_;
    tag_ = other.tag_;
  }

 private:
  constexpr Value(Tag tag, std::uint64_t bits) : bits_(bits), tag_(tag) {}

  std::uint64_t bits_ = 0;
  Tag tag_ = Tag::nil;
};

static_assert(sizeof(Value) == 16);

using Values = std::span<const Value>;

}  // namespace xeval::core
