// The methods that lists have and iterators lack.

#include "engine/library/lists.hpp"

#include "engine/interop/values.hpp"
#include "engine/library/index.hpp"
#include "engine/library/number/random.hpp"
#include "engine/library/selection.hpp"
#include "grammars/gura/library/tables.hpp"
#include "grammars/gura/runtime/calls.hpp"
#include "grammars/gura/runtime/iterator.hpp"

namespace xeval::core::gura {
namespace {

constexpr IndexStyle from_either_end{.counts_from_end = true};

List& resizable(const Runtime& runtime, List& list) {
  interop::require_resizable(runtime, list);
  return list;
}

std::size_t position_in(Runtime& runtime, const List& list, Value index) {
  return require_position(whole_part(runtime, index), list.size(), from_either_end);
}

List* add_one(Leaf& leaf, List& list, Value item) {
  if (list.size() == list.capacity()) leaf.reserve(list.size() * sizeof(Value));
  resizable(leaf, list).push(leaf.heap(), item);
  return &list;
}

List* add(Runtime& runtime, List& list, const List& items) {
  runtime.work(items.size());
  resizable(runtime, list).append(runtime.heap, items.items());
  return &list;
}

List* insert(Runtime& runtime, List& list, Value index, const List& items) {
  const bool is_end = whole_part(runtime, index) == std::ssize(list);
  lists::insert(runtime, resizable(runtime, list), is_end ? list.size() : position_in(runtime, list, index),
                items.items());
  return &list;
}

List* erase(Runtime& runtime, List& list, const List& indices) {
  CountedVector<std::size_t> positions(runtime.heap);
  for (const Value index : indices) positions.push_back(position_in(runtime, list, index));
  if (positions.size() == 1) {
    lists::remove(runtime, resizable(runtime, list), positions.front());
  } else {
    lists::remove_each(runtime, resizable(runtime, list), positions);
  }
  return &list;
}

List* put(Runtime& runtime, List& list, Value index, Value item) {
  list[position_in(runtime, list, index)] = item;
  return &list;
}

Value get(Runtime& runtime, const List& list, Value index) { return list[position_in(runtime, list, index)]; }

List* clear(Runtime& runtime, List& list) {
  resizable(runtime, list).clear();
  return &list;
}

List* shuffle(Runtime& runtime, List& list) {
  runtime.service<number::Random>().shuffle(runtime, list.items());
  return &list;
}

Value shift(Leaf& leaf, List& list) {
  if (!list.empty()) return lists::remove(leaf, resizable(leaf, list), 0);
  if (has_attribute(leaf, "raise")) fail(leaf, ErrorType::value, "no items");
  return {};
}

template <bool IsFirst>
Value end_item(Runtime& runtime, const List& list) {
  if (list.empty()) fail(runtime, ErrorType::value, "list is empty");
  return list[IsFirst ? 0 : list.size() - 1];
}

bool is_empty(const List& list) { return list.empty(); }
std::size_t size(const List& list) { return list.size(); }

struct Chooser : Payload {
  Chooser(Selection selection, List* items) : selection(std::move(selection)), items(items) {}

  void trace(Tracer& tracer) const { tracer.mark(items); }

  Selection selection;
  List* items;
};

Value next_choice(Leaf& leaf) {
  auto& chooser = leaf.function().captures()[0].as<Chooser>();
  leaf.runtime().had_effect = true;
  return chooser.selection.next() ? lists::pick(leaf, chooser.items->items(), chooser.selection.positions())
                                  : done;
}

template <Selection (*Start)(Runtime&, std::size_t, std::size_t)>
Iterator* choices(Leaf& leaf, const List& list, std::optional<Value> given) {
  Gura& gura = gura_of(leaf);
  const std::size_t count = given ? count_from(leaf, *given) : list.size();
  if (count > list.size()) fail(leaf, ErrorType::value, "specified size is out of range");
  const Value chooser =
      gura.make_hidden<Chooser>(Start(leaf, list.size(), count), lists::copy(leaf, list.items()));
  return make_stream(gura, make_native(gura, function<next_choice>("next"), Values(&chooser, 1)));
}

}  // namespace

Methods list_rows() {
  static constexpr std::array rows = {
      // The commonest call of all needs no list of its arguments.
      Method{"add", 1, native_method<add_one>("add(elem)").native, "add(elem)"},
      native_method<add>("add(elem+)"),
      in_gura("append(elem+) = { for (x in elem) { if (__is_iterable(x)) { for (y in __list(x)) { "
              "this.add(y) } } else { this.add(x) } }, this }"),
      native_method<insert>("insert(idx:number, elem+)"),
      native_method<erase>("erase(idx*:number)"),
      native_method<put>("put(index:number, value:nomap):map:reduce"),
      native_method<get>("get(index:number):map"),
      native_method<clear>("clear()"),
      native_method<shuffle>("shuffle()"),
      native_method<shift>("shift():[raise]"),
      native_method<end_item<true>>("first()"),
      native_method<end_item<false>>("last()"),
      native_method<is_empty>("isempty()"),
      native_method<size>("len()"),
      role_method<size>(protocol::size),
      native_method<choices<Selection::combinations>>("combination(n:number):iterates"),
      native_method<choices<Selection::permutations>>("permutation(n?:number):iterates"),
  };
  return rows;
}

}  // namespace xeval::core::gura
