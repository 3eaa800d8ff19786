// Gura's style for the kernel's comparer.

#include "grammars/gura/runtime/comparison.hpp"

#include <fmt/core.h>

#include <cmath>

#include "engine/library/lists.hpp"
#include "engine/library/number/arithmetic.hpp"
#include "engine/library/order.hpp"
#include "engine/library/string_search.hpp"
#include "grammars/gura/runtime/dicts.hpp"
#include "grammars/gura/runtime/rows.hpp"

namespace xeval::core::gura {
namespace {

template <class T>
int order_of(const T& left, const T& right) {
  if (left == right) return 0;
  return left < right ? -1 : 1;
}

int order_of_complex(const number::Complex& left, const number::Complex& right) {
  const auto key = [](const number::Complex& z) {
    return std::array{std::hypot(z.real, z.imaginary), z.real, z.imaginary};
  };
  return order_of(key(left), key(right));
}

/// A key that equal values have in common. It only narrows a search, so unequal ones may share it.
Value bucket_of(Gura& gura, Value item) {
  const auto* list = item.to<List>();
  if (list == nullptr) {
    const Type type = type_of(gura, item);
    return type == Type::number || type == Type::string || type == Type::symbol ? uniform_key(gura, item)
                                                                                : Value::nil();
  }
  std::size_t hash = list->size();
  gura.runtime().work(list->size());
  for (const Value part : *list) {
    if (!part.is<List>()) hash = hash * 31 + Table::hash_key(bucket_of(gura, part));
  }
  return Value::character(hash % 0x10000000);
}

}  // namespace

std::optional<int> plain_order(Runtime& runtime, Value left, Value right) {
  if (left.is_int() && right.is_int()) return order_of(left.as_int(), right.as_int());
  if (left.is<Symbol>() && right.is<Symbol>()) {
    return order_of(left.as<Symbol>().order, right.as<Symbol>().order);
  }
  if (left.is_nil() || right.is_nil()) return order_of(!left.is_nil(), !right.is_nil());
  if (const auto order = natural_order(runtime, left, right)) {
    return std::is_lt(*order) ? -1 : static_cast<int>(std::is_neq(*order));
  }
  if (left.is_boolean() && right.is_boolean()) return order_of(left.is_true(), right.is_true());
  if (left.is<Binary>() && right.is<Binary>()) {
    return strings::compare(runtime, left.as<Binary>().view(), right.as<Binary>().view());
  }
  if (left.is<number::Complex>() && right.is<number::Complex>()) {
    return order_of_complex(left.as<number::Complex>(), right.as<number::Complex>());
  }
  return std::nullopt;
}

int ValueComparer::order(Value left, Value right) {
  Gura& gura = gura_of(caller_);
  if (const Value rule = find_overload(gura, Op::compare, left, right); !rule.is_nil()) {
    return number::sign_of(*caller_.call(rule, {left, right}));
  }
  if (const std::optional<int> order = plain_order(runtime(), left, right)) return *order;
  if (left.is<List>() && right.is<List>()) return order_lists(left.as<List>(), right.as<List>());
  fail(runtime(), ErrorType::type,
       fmt::format("can't compare values between {} and {}", type_name(gura, left), type_name(gura, right)));
}

bool ValueComparer::matches(Value left, Value right) {
  const Gura& gura = gura_of(caller_);
  if (type_of(gura, left) == Type::foreign) return is_true(*caller_.send(protocol::equal, left, {right}));
  if (type_of(gura, right) == Type::foreign) return false;
  const auto is_unordered = [&](Value value) {
    return value.is_object() && type_of(gura, value) > Type::list;
  };
  if (is_unordered(left) && is_unordered(right) && find_overload(gura, Op::compare, left, right).is_nil()) {
    runtime().work(1);
    return left.identical(right);
  }
  return equal(left, right);
}

List* distinct(Caller& caller, const List& items) {
  Runtime& runtime = caller.runtime();
  const Handle all(runtime.heap, lists::copy(runtime, items.items()));
  const Handle buckets(runtime.heap, runtime.table());
  const Handle kept(runtime.heap, runtime.list());
  ValueComparer comparer(caller);

  for (const Value item : all->as<List>()) {
    const Value key = bucket_of(gura_of(caller), item);
    if (buckets->as<Table>().find(key) == nullptr) {
      buckets->as<Table>().append(runtime.heap, key, runtime.list(1));
    }
    List& bucket = buckets->as<Table>().find(key)->value.as<List>();
    const auto is_repeat = [&](Value other) {
      return type_of(gura_of(caller), other) == type_of(gura_of(caller), item) &&
             comparer.matches(other, item);
    };
    runtime.work(bucket.size() + 1);
    if (std::any_of(bucket.begin(), bucket.end(), is_repeat)) continue;
    bucket.push(runtime.heap, item);
    kept->as<List>().push(runtime.heap, item);
  }
  return &kept->as<List>();
}

Value find_overload(const Gura& gura, Op op, Value left, Value right) {
  const List* rules = gura.overloads[static_cast<std::size_t>(op)];
  if (rules == nullptr) return {};

  // The nearest types win, and of those the rule that was assigned last.
  Value best;
  std::size_t least = SIZE_MAX;
  for (std::size_t index = 0; index < rules->size(); index += 3) {
    const auto first = distance_to_type(gura, left, (*rules)[index].as<Symbol>());
    if (!first) continue;
    const auto second =
        right.is_unset() ? 0 : distance_to_type(gura, right, (*rules)[index + 1].as<Symbol>());
    if (!second || *first + *second > least) continue;
    least = *first + *second;
    best = (*rules)[index + 2];
  }
  return best;
}

}  // namespace xeval::core::gura
