// The order of values, on which all comparisons, `in`, sorting and sets rest.

#pragma once

#include "engine/library/comparer.hpp"
#include "engine/vm/leaf.hpp"
#include "grammars/gura/runtime/rules.hpp"

namespace xeval::core::gura {

class Gura;

/// -1, 0 or 1 for two scalars that have an order of their own.
std::optional<int> plain_order(Runtime& runtime, Value left, Value right);

/// The same for lists of such, too, unless they are nested deeply. No rule is asked.
std::optional<int> simple_order(Runtime& runtime, Value left, Value right, int depth = 0);

std::string unordered_message(const Gura& gura, Value left, Value right);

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

/// The items that are among the others, or else those that are not.
List* sift(Caller& caller, const List& items, const List& others, bool keeps_common);

}  // namespace xeval::core::gura
