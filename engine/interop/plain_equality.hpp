// Equality as most languages have it: numbers, strings and lists count by their content, a foreign object is
// asked, and any other is equal only to itself.

#pragma once

#include "engine/interop/values.hpp"
#include "engine/library/comparer.hpp"
#include "engine/library/order.hpp"
#include "engine/vm/native.hpp"

namespace xeval::core::interop {

class PlainEquality final : public Comparer {
 public:
  /// The language may have a class of Tables that count by their content too.
  explicit PlainEquality(Caller& caller, const Class* keyed = nullptr)
      : Comparer(caller), caller_(caller), keyed_(keyed) {}

 private:
  int order(Value left, Value right) override { return are_equal(left, right) ? 0 : 1; }

  bool are_equal(Value left, Value right) {
    if (is_foreign(caller_.language(), left)) return caller_.send(protocol::equal, left, {right})->is_true();
    if (number::is_number(left) && number::is_number(right)) return number::equal(runtime(), left, right);
    if (left.identical(right)) return true;
    if (const auto order = natural_order(runtime(), left, right)) return std::is_eq(*order);
    if (left.is<List>() && right.is<List>()) return order_lists(left.as<List>(), right.as<List>()) == 0;
    return is_keyed(left) && is_keyed(right) && match_tables(left.as<Table>(), right.as<Table>()) == 0;
  }

  bool is_keyed(Value value) const { return value.is<Table>() && value.as<Table>().klass == keyed_; }

  Caller& caller_;
  const Class* keyed_;
};

}  // namespace xeval::core::interop
