// The message that the public Builder::op sends when its operands are not plain.

#pragma once

#include "engine/object/selector.hpp"
#include "engine/tree/primitive.hpp"

namespace xeval::core {

/// Each primitive has a name of its own, because one language may use several kinds of division.
constexpr std::string_view selector_name(Primitive primitive) {
  switch (primitive) {
    case Primitive::add: return protocol::add;
    case Primitive::subtract: return protocol::subtract;
    case Primitive::multiply: return protocol::multiply;
    case Primitive::divide_truncating: return "<divide_truncating>";
    case Primitive::divide_real: return "<divide_real>";
    case Primitive::divide_exact: return protocol::divide;
    case Primitive::quotient: return protocol::quotient;
    case Primitive::floor_quotient: return "<floor_quotient>";
    case Primitive::remainder: return protocol::remainder;
    case Primitive::modulo: return "<modulo>";
    case Primitive::bit_and: return "<bit_and>";
    case Primitive::bit_or: return "<bit_or>";
    case Primitive::bit_xor: return "<bit_xor>";
    case Primitive::shift_left: return "<shift_left>";
    case Primitive::shift_right: return "<shift_right>";
    case Primitive::equal: return protocol::equal;
    case Primitive::not_equal: return protocol::not_equal;
    case Primitive::less: return protocol::less;
    case Primitive::less_equal: return protocol::less_equal;
    case Primitive::greater: return protocol::greater;
    case Primitive::greater_equal: return protocol::greater_equal;
  }
  return {};
}

}  // namespace xeval::core
