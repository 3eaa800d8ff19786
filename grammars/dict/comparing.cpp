#include "grammars/dict/comparing.hpp"

#include "engine/interop/plain_equality.hpp"
#include "engine/library/order.hpp"
#include "engine/vm/native.hpp"
#include "grammars/dict/language.hpp"

namespace xeval::core::dict {
namespace {

bool equal(Caller& caller, Value left, Value right) {
  return interop::PlainEquality(caller, caller.language<DictLanguage>().dict_class()).equal(left, right);
}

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
