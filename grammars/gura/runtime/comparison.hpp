// The order of values, on which all comparisons, `in`, sorting and sets rest.

#pragma once

#include "engine/library/comparer.hpp"
#include "engine/vm/leaf.hpp"
#include "grammars/gura/syntax/operators.hpp"

namespace xeval::core::gura {

class Gura;

/// -1, 0 or 1 for two scalars that have an order of their own.
std::optional<int> plain_order(Runtime& runtime, Value left, Value right);

/// Adds lists and the program's rules for `<=>`. A pair without an order is a TypeError.
class ValueComparer final : public Comparer {
 public:
  explicit ValueComparer(Caller& caller) : Comparer(caller.runtime()), caller_(caller) {}

  /// Equality for searches, to which two objects without an order are equal if they are the same one.
  bool matches(Value left, Value right);

 private:
  int order(Value left, Value right) override;

  Caller& caller_;
};

/// The items without repeats, in the order of their first appearance.
List* distinct(Caller& caller, const List& items);

/// The function that a program has assigned for an operator and these operands, or nil.
Value find_overload(const Gura& gura, Op op, Value left, Value right = Value::unset());

}  // namespace xeval::core::gura
