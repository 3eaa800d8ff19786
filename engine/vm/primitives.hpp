// The fast paths of the primitives (see tree/primitive.hpp). Each says whether it applied, and writes its
// result only if it did. They are inlined into every form of their opcode, so where an operand is a
// constant its tests vanish.

#pragma once

#include <optional>

#include "engine/text/utf8.hpp"
#include "engine/vm/code.hpp"
#include "engine/vm/reciprocal.hpp"

// The compiler takes an equality of tags to be rare. It loses a `[[likely]]` that covers two tests, and a
// hint that comes out of a function, so each test is marked where it stands.
#define XEVAL_USUALLY(...) __builtin_expect(static_cast<bool>(__VA_ARGS__), true)

namespace xeval::core::primitives {

/// What is inside a box; any other value itself.
inline const Value& opened(const Value& value) {
  return value.is_object() && value.as_object()->klass->is_box ? value.as<Instance>().field(0) : value;
}

/// Whether a double holds this integer exactly, as it does all those nearer to zero.
constexpr bool fits_double(std::int64_t number) {
  constexpr std::uint64_t largest = std::uint64_t{1} << 53;
  return static_cast<std::uint64_t>(number) + largest <= 2 * largest;
}

[[gnu::always_inline]] inline bool to_double(const Value& value, double& number) {
  if (XEVAL_USUALLY(value.is_double())) {
    number = value.as_double();
    return true;
  }
  number = static_cast<double>(value.as_int());
  return value.is_int() && fits_double(value.as_int());
}

/// Division by 0 traps, and so does one division by -1.
constexpr bool can_divide(std::int64_t left, std::int64_t right) {
  return right > 0 || (right < 0 && left != INT64_MIN);
}

template <Primitive P>
[[gnu::always_inline]] inline bool divide(std::int64_t left, std::int64_t right, std::int64_t& result) {
  if (!can_divide(left, right)) [[unlikely]] {
    return false;
  }
  const std::int64_t quotient = left / right;
  const std::int64_t remainder = left % right;
  const bool was_rounded_up = remainder != 0 && (remainder ^ right) < 0;
  if constexpr (P == Primitive::remainder) {
    result = remainder;
  } else if constexpr (P == Primitive::modulo) {
    result = remainder;
    if (was_rounded_up) [[unlikely]] {
      result += right;
    }
  } else if constexpr (P == Primitive::floor_quotient) {
    result = quotient - (was_rounded_up ? 1 : 0);
  } else {
    result = quotient;
  }
  return P != Primitive::divide_exact || remainder == 0;
}

/// Divides by a constant with the multiplier that the compiler worked out, in half the time of a division.
template <Primitive P>
[[gnu::always_inline]] inline bool divide_by_constant(const Value& left, const Instruction& op,
                                                      Value& result) {
  const std::uint64_t multiplier = op.multiplier();
  if (!XEVAL_USUALLY(left.is_int()) || !XEVAL_USUALLY(left.as_int() >= 0) || !XEVAL_USUALLY(multiplier != 0))
    return false;
  const std::uint64_t quotient = reciprocal::divide(left.bits(), op.k, multiplier);
  const bool wants_remainder = P == Primitive::remainder || P == Primitive::modulo;
  result.assign(Value::from_parts(Tag::integer, wants_remainder ? left.bits() - quotient * op.k : quotient));
  return true;
}

template <Primitive P>
[[gnu::always_inline]] inline bool on_integers(std::int64_t left, std::int64_t right, std::int64_t& result) {
  const auto distance = static_cast<std::uint64_t>(right);
  switch (P) {
    case Primitive::add: return !__builtin_add_overflow(left, right, &result);
    case Primitive::subtract: return !__builtin_sub_overflow(left, right, &result);
    case Primitive::multiply: return !__builtin_mul_overflow(left, right, &result);
    case Primitive::divide_real: return false;
    case Primitive::bit_and: result = left & right; return true;
    case Primitive::bit_or: result = left | right; return true;
    case Primitive::bit_xor: result = left ^ right; return true;
    case Primitive::shift_left:
      return distance < 63 && !__builtin_mul_overflow(left, std::int64_t{1} << distance, &result);
    case Primitive::shift_right: result = left >> (distance & 63); return distance < 64;
    default: return divide<P>(left, right, result);
  }
}

template <Primitive P>
[[gnu::always_inline]] inline bool on_doubles(double left, double right, double& result) {
  switch (P) {
    case Primitive::add: result = left + right; return true;
    case Primitive::subtract: result = left - right; return true;
    case Primitive::multiply: result = left * right; return true;
    case Primitive::divide_truncating:
    case Primitive::divide_real:
    case Primitive::divide_exact: result = left / right; return right != 0;
    default: return false;
  }
}

template <Primitive P>
[[gnu::always_inline]] inline bool arithmetic(const Value& left, const Value& right, Value& result) {
  if (XEVAL_USUALLY(left.is_int()) && XEVAL_USUALLY(right.is_int())) {
    if (std::int64_t number = 0; on_integers<P>(left.as_int(), right.as_int(), number)) [[likely]] {
      result.assign(Value::integer(number));
      return true;
    }
    if (P != Primitive::divide_real && P != Primitive::divide_exact) return false;
  }
  double one = 0;
  double other = 0;
  if (!to_double(left, one) || !to_double(right, other) || !on_doubles<P>(one, other, one)) [[unlikely]] {
    return false;
  }
  result.assign(Value::real(one));
  return true;
}

template <Primitive P, class T>
constexpr bool holds(T left, T right) {
  switch (P) {
    case Primitive::equal: return left == right;
    case Primitive::not_equal: return left != right;
    case Primitive::less: return left < right;
    case Primitive::less_equal: return left <= right;
    case Primitive::greater: return left > right;
    default: return left >= right;
  }
}

enum class Verdict : std::uint8_t { no, yes, unknown };

constexpr Verdict verdict(bool truth) { return truth ? Verdict::yes : Verdict::no; }

/// Longer strings are left to a method, which can report the work.
inline constexpr std::size_t longest_compared_text = 64;
static_assert(longest_compared_text < String::shortest_prefix, "machine code reads behind the header");

[[gnu::always_inline]] inline Verdict same_text(const String& left, const String& right) {
  if (&left == &right) return Verdict::yes;
  if (left.byte_size() != right.byte_size()) return Verdict::no;
  if (left.byte_size() > longest_compared_text) return Verdict::unknown;
  for (std::size_t i = 0; i < left.byte_size(); ++i) {
    if (trailing<char>(&left)[i] != trailing<char>(&right)[i]) return Verdict::no;
  }
  return Verdict::yes;
}

/// Negative, zero or positive as the first text comes before the second, equals it or follows it. The bytes
/// of UTF-8 are in the order of their code points.
inline std::int64_t order_of_strings(const String& left, const String& right) {
  return left.view().compare(right.view());
}

inline std::int64_t order_of_character(char32_t left, const String& right) {
  if (right.empty()) return 1;
  const char32_t first = right.is_ascii() ? right.at(0) : utf8::decode(right.view()).code;
  return left != first ? std::int64_t{left} - first : right.length() > 1 ? -1 : 0;
}

/// For a language that orders text by its code points.
template <Primitive P>
inline Verdict compare_texts(const Value& left, const Value& right) {
  const String* one = left.to<String>();
  const String* other = right.to<String>();
  if (left.is_character() && other != nullptr)
    return verdict(holds<P, std::int64_t>(order_of_character(left.as_character(), *other), 0));
  if (one != nullptr && right.is_character())
    return verdict(holds<P, std::int64_t>(0, order_of_character(right.as_character(), *one)));
  if (one == nullptr || other == nullptr || one->byte_size() > longest_compared_text) return Verdict::unknown;
  return verdict(holds<P, std::int64_t>(order_of_strings(*one, *other), 0));
}

template <Primitive P>
[[gnu::always_inline]] inline Verdict compare(const Value& left, const Value& right) {
  if (XEVAL_USUALLY(left.is_int()) && XEVAL_USUALLY(right.is_int())) {
    return verdict(holds<P>(left.as_int(), right.as_int()));
  }
  if (double one = 0, other = 0; to_double(left, one) && to_double(right, other))
    return verdict(holds<P>(one, other));
  if (left.is_character() && right.is_character())
    return verdict(holds<P>(left.as_character(), right.as_character()));

  if constexpr (P == Primitive::equal || P == Primitive::not_equal) {
    if ((left.is_boolean() && right.is_boolean()) || (left.is_nil() && right.is_nil())) {
      return verdict(holds<P>(left.tag(), right.tag()));
    }
    if (left.is<String>() && right.is<String>()) {
      const Verdict same = same_text(left.as<String>(), right.as<String>());
      return same == Verdict::unknown ? same : verdict(holds<P>(same, Verdict::yes));
    }
  }
  return Verdict::unknown;
}

[[gnu::always_inline]] inline bool negate(const Value& operand, Value& result) {
  if (operand.is_int() && operand.as_int() != INT64_MIN) {
    result.assign(Value::integer(-operand.as_int()));
  } else if (operand.is_double()) {
    result.assign(Value::real(-operand.as_double()));
  } else {
    return false;
  }
  return true;
}

[[gnu::always_inline]] inline bool size(const Value& container, Value& result) {
  if (container.is<List>()) {
    result.assign(Value::integer(container.as<List>().count));
  } else if (container.is<String>()) {
    result.assign(Value::integer(static_cast<std::int64_t>(container.as<String>().length())));
  } else {
    return false;
  }
  return true;
}

/// How far an index lies from the origin. For what is no integer, further than any container reaches.
[[gnu::always_inline]] inline std::uint64_t position_of(const Value& index, std::uint64_t origin) {
  if (XEVAL_USUALLY(index.is_int())) return index.bits() - origin;
  return opened(index).is_int() ? opened(index).bits() - origin : UINT64_MAX;
}

/// The place of an item in a List or in a Table that goes by position, or null.
[[gnu::always_inline]] inline Value* item_at(const Value& container, const Value& index,
                                             std::uint64_t origin) {
  if (!XEVAL_USUALLY(container.is_object())) return nullptr;
  Object& object = *container.as_object();
  const std::uint64_t position = position_of(index, origin);
  if (position >= object.count) [[unlikely]] {
    return nullptr;
  }
  if (object.layout == Layout::list) [[likely]] {
    return &static_cast<List&>(object)[position];
  }
  if (object.layout != Layout::table || !object.klass->indexes_by_position) return nullptr;
  return &static_cast<Table&>(object).storage()[position].value;
}

[[gnu::always_inline]] inline std::optional<char32_t> character_at(const Value& container, const Value& index,
                                                                   std::uint64_t origin) {
  if (!container.is<String>()) return std::nullopt;
  const auto& string = container.as<String>();
  const std::uint64_t position = position_of(index, origin);
  if (position >= string.length() || string.is_slow_to_index()) return std::nullopt;
  return string.at(position);
}

}  // namespace xeval::core::primitives
