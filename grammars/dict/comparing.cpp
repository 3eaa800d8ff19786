#include "grammars/dict/comparing.hpp"

#include "engine/interop/values.hpp"
#include "engine/library/comparer.hpp"
#include "engine/library/number/arithmetic.hpp"
#include "engine/library/string_search.hpp"
#include "engine/vm/native.hpp"
#include "grammars/dict/language.hpp"

namespace xeval::core::dict {
namespace {

/// Two real numbers or two strings have an order. Any other pair has none.
std::optional<std::partial_ordering> order_of(Runtime& runtime, Value left, Value right) {
  if (Text::accepts(left) && Text::accepts(right)) {
    return strings::compare(runtime, Text::from(left), Text::from(right)) <=> 0;
  }
  if (number::is_real(left) && number::is_real(right)) return number::compare(runtime, left, right);
  return std::nullopt;
}

class Equality final : public Comparer {
 public:
  explicit Equality(Caller& caller) : Comparer(caller), caller_(caller) {}

 private:
  int order(Value left, Value right) override {
    const auto& language = caller_.language<DictLanguage>();
    if (interop::is_foreign(language, left))
      return caller_.send(protocol::equal, left, {right})->is_true() ? 0 : 1;
    if (left.is_object() && left.identical(right)) return 0;
    if (left.is<List>() && right.is<List>()) return order_lists(left.as<List>(), right.as<List>());
    if (language.is_dict(left) && language.is_dict(right))
      return match_tables(left.as<Table>(), right.as<Table>());
    return are_equal_leaves(left, right) ? 0 : 1;
  }

  bool are_equal_leaves(Value left, Value right) const {
    if (number::is_number(left) && number::is_number(right)) return number::equal(runtime(), left, right);
    const std::optional<std::partial_ordering> order = order_of(runtime(), left, right);
    return order ? std::is_eq(*order) : left.identical(right);
  }

  Caller& caller_;
};

bool equal(Caller& caller, Value left, Value right) { return Equality(caller).equal(left, right); }
bool not_equal(Caller& caller, Value left, Value right) { return !equal(caller, left, right); }

template <bool (*Holds)(std::partial_ordering)>
bool is_ordered(Caller& caller, Value left, Value right) {
  if (const std::optional<std::partial_ordering> order = order_of(caller, left, right)) return Holds(*order);
  return Holds(std::partial_ordering::equivalent) && equal(caller, left, right);
}

bool below(std::partial_ordering order) { return std::is_lt(order); }
bool at_most(std::partial_ordering order) { return std::is_lteq(order); }
bool above(std::partial_ordering order) { return std::is_gt(order); }
bool at_least(std::partial_ordering order) { return std::is_gteq(order); }

constexpr std::array rows = {
    method<equal>(protocol::equal),
    method<not_equal>(protocol::not_equal),
    method<is_ordered<below>>(protocol::less),
    method<is_ordered<at_most>>(protocol::less_equal),
    method<is_ordered<above>>(protocol::greater),
    method<is_ordered<at_least>>(protocol::greater_equal),
};

}  // namespace

Methods comparison_methods() { return rows; }

}  // namespace xeval::core::dict
