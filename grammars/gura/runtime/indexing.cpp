// Indexers and the unpacking of lists, wherever the interpreter does not do it by itself.

#include <fmt/core.h>

#include "engine/library/index.hpp"
#include "engine/library/lists.hpp"
#include "grammars/gura/library/tables.hpp"
#include "grammars/gura/runtime/dicts.hpp"
#include "grammars/gura/runtime/iterator.hpp"
#include "grammars/gura/syntax/expr.hpp"

namespace xeval::core::gura {
namespace {

std::size_t position_in(Gura& gura, std::size_t size, Value index) {
  if (type_of(gura, index) != Type::number) {
    fail(gura.runtime(), ErrorType::index,
         fmt::format("index must be a number, not {}", type_name(gura, index)));
  }
  return require_position(whole_part(gura.runtime(), index), size, {.counts_from_end = true});
}

Result use_hook(Leaf& leaf, std::string_view hook, Value container, std::initializer_list<Value> arguments) {
  Runtime& runtime = leaf.runtime();
  Selector* selector = runtime.selector(hook, static_cast<int>(arguments.size()));
  if (runtime.find_method(leaf.language(), *runtime.class_of(container), selector) == nullptr) {
    fail(runtime, ErrorType::index,
         fmt::format("indexed access is not supported on {}", type_name(gura_of(leaf), container)));
  }
  return leaf.forward(hook, container, arguments);
}

Result get_index(Leaf& leaf, Value container, Value index) {
  Gura& gura = gura_of(leaf);
  if (is_iterable(index)) {
    return run_helper(leaf, "__get_items", {container, leaf.runtime().list(Values(&index, 1))});
  }
  if (const auto* list = container.to<List>()) return (*list)[position_in(gura, list->size(), index)];
  if (type_of(gura, container) == Type::dict) return value_at(gura, container.as<Table>(), index);
  if (Text::accepts(container)) {
    const Text text = Text::from(container);
    return leaf.runtime().string_of(text.at(position_in(gura, text.length(), index)));
  }
  if (const auto* binary = container.to<Binary>()) {
    return Value::integer(static_cast<unsigned char>(binary->view()[position_in(gura, binary->size, index)]));
  }
  return use_hook(leaf, "__getitem__", container, {index});
}

Result set_index(Leaf& leaf, Value container, Value index, Value value) {
  Gura& gura = gura_of(leaf);
  if (is_iterable(index)) {
    return run_helper(leaf, "__set_items", {container, leaf.runtime().list(Values(&index, 1)), value});
  }
  if (auto* list = container.to<List>()) return (*list)[position_in(gura, list->size(), index)] = value;
  if (type_of(gura, container) != Type::dict) return use_hook(leaf, "__setitem__", container, {index, value});
  store_at(gura, container.as<Table>(), index, value);
  return value;
}

/// Whether an endless run of indices has passed the container's end.
bool is_beyond(Leaf& leaf, Value container, Value index) {
  if (type_of(gura_of(leaf), index) != Type::number) return false;
  std::size_t size = SIZE_MAX;
  if (container.is<List>()) size = container.as<List>().size();
  if (container.is<Binary>()) size = container.as<Binary>().size;
  if (Text::accepts(container)) size = Text::from(container).length();
  return size != SIZE_MAX && !position_of(whole_part(leaf, index), size, {.counts_from_end = true});
}

bool takes_rest(const Expr& target) {
  return target.is(ExprKind::unaryop, Op::spread) || target.is(ExprKind::unaryop, Op::one_or_more);
}

/// A list with one value for each target of the pattern, and maybe more.
Result unpack(Leaf& leaf, Value source, const Expr& pattern) {
  Runtime& runtime = leaf.runtime();
  const Exprs targets = pattern.children();
  const bool has_rest = !targets.empty() && takes_rest(targets.back());
  if (source.is<Iterator>()) {
    const Value count = has_rest ? Value::nil() : Value::integer(static_cast<std::int64_t>(targets.size()));
    return run_helper(leaf, "__unpack_iterator", {source, &pattern, count});
  }
  const Values items =
      source.is<List>() ? source.as<List>().items() : lists::filled(runtime, targets.size(), source)->items();

  List* values = runtime.list(targets.size());
  for (std::size_t index = 0; index < targets.size(); ++index) {
    const Expr& target = targets[index];
    const bool may_be_missing =
        target.is(ExprKind::unaryop, Op::truth) || target.is(ExprKind::unaryop, Op::spread);
    const Values rest = items.subspan(std::min(index, items.size()));
    if (rest.empty() && !may_be_missing) {
      fail(runtime, ErrorType::value, "not enough value to initialize arrayed variables");
    }
    const Value first = rest.empty() ? Value::nil() : rest.front();
    values->push(runtime.heap, takes_rest(target) ? lists::copy(runtime, rest) : first);
  }
  return values;
}

}  // namespace

Methods index_rows() {
  static constexpr std::array rows = {
      role_method<get_index>(protocol::get_index),
      role_method<set_index>(protocol::set_index),
  };
  return rows;
}

Methods index_functions() {
  static constexpr std::array rows = {
      function<is_beyond>("__is_beyond"),
      function<unpack>("__unpack"),
      in_gura("__unpack_iterator(it, pattern, n) = __unpack(if (n) { [it.head(n)] } else { [it] }, pattern)"),
      in_gura(R"(__indices(container, given) = {
        all = []
        for (index in given) {
          if (!__is_iterable(index)) { __push(all, index), continue }
          isEndless = __is_infinite(index)
          for (i in index) {
            if (isEndless && __is_beyond(container, i)) { break }
            __push(all, i)
          }
        }
        all
      })"),
      in_gura("__get_items(container, given) = for (i in __indices(container, given)):list { container[i] }"),
      in_gura(R"(__set_items(container, given, value) = {
        for (i in __indices(container, given), item in if (__is_iterable(value)) { value } else { consts(value) }) {
          container[i] = item
        }
        value
      })"),
  };
  return rows;
}

}  // namespace xeval::core::gura
