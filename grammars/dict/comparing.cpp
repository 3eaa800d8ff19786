#include "grammars/dict/comparing.hpp"

#include "engine/interop/values.hpp"
#include "engine/library/comparer.hpp"
#include "engine/library/number/arithmetic.hpp"
#include "engine/library/order.hpp"
#include "engine/vm/native.hpp"
#include "grammars/dict/language.hpp"

namespace xeval::core::dict {
namespace {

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
    const std::optional<std::partial_ordering> order = natural_order(runtime(), left, right);
    return order ? std::is_eq(*order) : left.identical(right);
  }

  Caller& caller_;
};

bool equal(Caller& caller, Value left, Value right) { return Equality(caller).equal(left, right); }
bool not_equal(Caller& caller, Value left, Value right) { return !equal(caller, left, right); }

template <Primitive Comparison>
bool is_ordered(Caller& caller, Value left, Value right) {
  if (const auto order = natural_order(caller, left, right)) return satisfies(*order, Comparison);
  return satisfies(std::partial_ordering::equivalent, Comparison) && equal(caller, left, right);
}

constexpr std::array rows = {
    method<equal>(protocol::equal),
    method<not_equal>(protocol::not_equal),
    method<is_ordered<Primitive::less>>(protocol::less),
    method<is_ordered<Primitive::less_equal>>(protocol::less_equal),
    method<is_ordered<Primitive::greater>>(protocol::greater),
    method<is_ordered<Primitive::greater_equal>>(protocol::greater_equal),
};

}  // namespace

Methods comparison_methods() { return rows; }

}  // namespace xeval::core::dict
