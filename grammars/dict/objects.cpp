// The methods of Dicts, instances and classes, and what `foreach` and `is` send to any value.

#include "engine/interop/values.hpp"
#include "engine/library/natives.hpp"
#include "engine/library/strings.hpp"
#include "engine/text/ascii.hpp"
#include "engine/vm/native.hpp"
#include "grammars/dict/language.hpp"
#include "grammars/dict/library.hpp"
#include "grammars/dict/messages.hpp"
#include "grammars/dict/printing.hpp"

namespace xeval::core::dict {
namespace {

// The entries of a Dict, and the fields of an instance

Value entry(Runtime& runtime, const Table& table, const Text& key) {
  runtime.work(key.view().size());
  const Table::Entry* found = table.find(strings::whole(runtime, key));
  return found != nullptr ? found->value : Value::nil();
}

Value store_entry(Runtime& runtime, Table& table, const Text& key, Value value) {
  runtime.work(key.view().size());
  table.set(runtime.heap, strings::whole(runtime, key), value);
  return value;
}

Value delete_entry(Runtime& runtime, Table& table, const Text& key) {
  runtime.work(key.view().size());
  const Value old = table.remove(strings::whole(runtime, key));
  return old.is_unset() ? Value::nil() : old;
}

std::size_t count(const Table& table) { return table.size(); }
Value walk_entries(Leaf& leaf, const Table& table) {
  return leaf.language<DictLanguage>().cursor_over(table);
}

constexpr std::array dict_rows = {
    method<entry>(protocol::get_member), natives::repeatable(method<store_entry>(protocol::set_member)),
    method<entry>(protocol::get_index),  natives::repeatable(method<store_entry>(protocol::set_index)),
    method<delete_entry>("DELETE"),      method<count>("COUNT"),
    method<count>(protocol::size),       method<walk_entries>(protocol::iterate),
};

// Instances. A loop's cursor holds what `Iterator` gives, which may be a value of any type and language.

Value ask_for_iterator(Caller& caller, Value instance) {
  const Value iterator = *caller.send("ITERATOR", instance);
  Runtime& runtime = caller.runtime();
  Table* cursor = Table::make(runtime.heap, caller.language<DictLanguage>().iteration_class());
  cursor->set(runtime.heap, runtime.intern("ITERATOR"), iterator);
  return cursor;
}

constexpr std::array instance_rows = {
    method<entry>(protocol::get_member),
    natives::repeatable(method<store_entry>(protocol::set_member)),
    method<ask_for_iterator>(protocol::iterate),
    method<ask_for_iterator>(message::each_item),
    method<ask_for_iterator>(message::each_pair),
};

constexpr std::array iteration_rows = {
    script(protocol::next, 1, R"(
      function Step(last);
        var it;
        it := self.Iterator;
        if it.Next() then Result := it.Current; else Result := last; end;
      end)"),
    script(message::next_pair, 1, R"(
      function Step(last);
        var it;
        it := self.Iterator;
        if it.Next() then Result := [it.CurrentKey, it.CurrentValue]; else Result := last; end;
      end)"),
};

// A class that has no `Create`

Value instantiate(Runtime& runtime, const Class& klass) {
  return Table::make(runtime.heap, const_cast<Class*>(&klass));
}

constexpr std::array class_type_rows = {method<instantiate>(protocol::call),
                                        method<instantiate>(message::create)};

// Any value

bool is_type(Leaf& leaf, Value value, std::string_view name) {
  return ascii::equal_ignoring_case(leaf.language<DictLanguage>().type_name(value), name);
}

Value text(Caller& caller, Value value) {
  return text_of(caller.vm(), caller.language<DictLanguage>(), value);
}

bool is_keyed(Runtime& runtime, Value value) {
  return interop::container(runtime, value) == interop::Container::keyed;
}

Result each_item(Leaf& leaf, Value collection) {
  auto& language = leaf.language<DictLanguage>();
  if (interop::is_foreign(language, collection) && !is_keyed(leaf, collection)) {
    return leaf.forward(protocol::iterate, collection);
  }
  if (List* list = collection.to<List>()) return language.cursor_over(*list);
  return leaf.fail(errors::has_no_items, collection);
}

Result each_pair(Leaf& leaf, Value collection) {
  if (!is_keyed(leaf, collection)) return leaf.fail(errors::has_no_pairs, collection);
  return leaf.forward(protocol::iterate, collection);
}

/// The cursor of a keyed container gives pairs as its items.
Result next_pair(Leaf& leaf, Value cursor, Value end) { return leaf.forward(protocol::next, cursor, {end}); }

/// Fails as a miss does without a hook, but keeps the first argument, so that the error can name a member.
Result refuse(Leaf& leaf, Value selector, const List& arguments) {
  return leaf.fail(errors::not_understood, leaf.receiver(), selector,
                   arguments.empty() ? Value::nil() : arguments[0]);
}

constexpr std::array object_rows = {
    function<refuse>(protocol::miss),      method<is_type>(message::is_type),
    method<text>(protocol::text),          method<each_item>(message::each_item),
    method<each_pair>(message::each_pair), method<next_pair>(message::next_pair),
};

}  // namespace

Methods dict_methods() { return dict_rows; }
Methods instance_methods() { return instance_rows; }
Methods iteration_methods() { return iteration_rows; }
Methods class_type_methods() { return class_type_rows; }
Methods object_methods() { return object_rows; }

}  // namespace xeval::core::dict
