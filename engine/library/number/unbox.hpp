// Parameter types by which a native asks the binder for a number. Each converts to a Value.
//
//     Value halve(Runtime& runtime, number::AnyReal value);

#pragma once

#include "engine/library/number/number.hpp"
#include "engine/vm/native.hpp"

namespace xeval::core::number {

/// A number of the kind `Highest` or of a lower one.
template <Kind Highest>
struct UpTo {
  operator Value() const { return value; }

  Value value;
};

using AnyInteger = UpTo<Kind::integer>;
using AnyReal = UpTo<Kind::real>;
using AnyNumber = UpTo<Kind::complex>;

}  // namespace xeval::core::number

template <xeval::core::number::Kind Highest>
struct xeval::core::Unbox<xeval::core::number::UpTo<Highest>> {
  static bool accepts(Value value) { return number::kind_of(value) <= Highest; }
  static number::UpTo<Highest> from(Value value) { return {value}; }
};
