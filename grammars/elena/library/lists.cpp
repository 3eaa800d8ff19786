// Array and List, and the enumerator of whatever can be indexed.
//
// A List is the kernel's own, so other languages share it. Array is a subclass that keeps its length.

#include "engine/library/lists.hpp"
#include "engine/library/index.hpp"
#include "engine/object/intrinsic.hpp"
#include "grammars/elena/library/messages.hpp"
#include "grammars/elena/library/operands.hpp"

namespace xeval::core::elena {
namespace {

std::size_t length(const List& list) { return list.size(); }

Result item_at(Leaf& leaf, const List& list, Index index) {
  const auto position = position_of(index, list.size());
  return position ? list[*position] : refuse_index(leaf, index);
}

Result set_item(Leaf& leaf, List& list, Index index, Value item) {
  const auto position = position_of(index, list.size());
  if (!position) return refuse_index(leaf, index);
  list[*position] = item;
  return &list;
}

List* join(Leaf& leaf, const List& left, const List& right) {
  return as_array(leaf, lists::join(leaf, left.items(), right.items()));
}
List* to_array(Leaf& leaf, const List& list) { return as_array(leaf, lists::copy(leaf, list.items())); }

List* clone(Runtime& runtime, const List& list) {
  List* copy = lists::copy(runtime, list.items());
  copy->klass = list.klass;
  return copy;
}

/// An array inherits the methods that change a list's length, and must fail as if it had none.
bool is_array(const Leaf& leaf, const List& list) { return list.klass != leaf.runtime().classes.list; }

Result refuse(Leaf& leaf, std::string_view name, int count) {
  return leaf.fail(errors::not_understood, leaf.receiver(), leaf.runtime().selector(name, count));
}

Result append(Leaf& leaf, List& list, Value item) {
  if (is_array(leaf, list)) return refuse(leaf, "append", 1);
  if (list.size() == list.capacity()) leaf.reserve(2 * sizeof(Value) * list.size());
  list.push(leaf.heap(), item);
  return &list;
}

Result remove(Leaf& leaf, List& list, Index index) {
  if (is_array(leaf, list)) return refuse(leaf, "remove&index", 1);
  if (!position_of(index, list.size())) return refuse_index(leaf, index);
  lists::remove(leaf, list, index);
  return &list;
}

Result clear(Leaf& leaf, List& list) {
  if (is_array(leaf, list)) return refuse(leaf, "clear", 0);
  list.clear();
  return &list;
}

constexpr Method list_methods[] = {
    dispatches_as("enumerable"),
    method<length>(protocol::size),
    method<item_at>(protocol::get_index),
    method<set_item>(protocol::set_index),
    method<set_item>("setAt&index&object"),
    method<join>(protocol::add),
    method<to_array>("array"),
    method<clone>("clone"),
    with_intrinsic(Intrinsic::list_append, method<append>("append")),
    with_intrinsic(Intrinsic::list_remove_end, method<remove>("remove&index")),
    method<clear>("clear"),
    script("First", 0, "First = $self@0."),
    with_intrinsic(Intrinsic::list_size, method<length>(hidden::enumerator)),
    script("enumerator", 0, "enumerator = $Indexer($self, -1)."),
    script(protocol::text, 0, "literal = $self $joined."),
};

constexpr Method array_methods[] = {dispatches_as("array"), method<itself>("array")};

Result make_array(Leaf& leaf, Index length) {
  if (length < 0) return leaf.fail(errors::bad_argument, "The length of an array cannot be negative");
  return as_array(leaf, lists::filled(leaf, length));
}

List* make_list(Runtime& runtime) { return runtime.list(); }

constexpr Method array_constructors[] = {function<make_array>("new&length")};
constexpr Method list_maker[] = {with_intrinsic(Intrinsic::new_list, function<make_list>("new"))};

constexpr Method indexer_methods[] = {
    script("next", 0, R"(next [
        theIndex < theItems length ? [ theIndex := theIndex + 1 ].
        ^ theIndex < theItems length.
      ])"),
    script("get", 0, "get = theItems@theIndex."),
    script("set", 1, "set:item [ theItems@theIndex := item. ]"),
    script("reset", 0, "reset [ theIndex := -1. ]"),
    script("index", 0, "index = theIndex."),
    script("set&index", 1, "set &index:index [ theIndex := index int. ]"),
    script("available", 0, "available = theIndex >= 0 && theIndex < theItems length."),
};

}  // namespace

constinit const Entries list_entries = {
    declare(Entry::klass, "system'Array", {array_methods},
            {.form = Form::array, .constructors = array_constructors}),
    declare(Entry::object, "system'collections'List", {list_maker}),
    declare(Entry::klass, "system'$Indexer", {indexer_methods}, {.fields = "theItems theIndex"}),
};

void add_list_views(Elena& elena) { elena.runtime().classes.list->add_view(elena, list_methods); }

}  // namespace xeval::core::elena
