#include "grammars/elam/library/access.hpp"

#include <fmt/core.h>

#include "engine/library/strings.hpp"
#include "engine/names/suggestion.hpp"
#include "engine/text/phrases.hpp"
#include "engine/vm/native.hpp"
#include "grammars/elam/language.hpp"
#include "grammars/elam/library/collections.hpp"
#include "grammars/elam/model/lookup.hpp"

namespace xeval::core::elam {
namespace {

/// The operand is the message.
constexpr ErrorKind missing_member{"{0}", Cause::unknown_value};

constexpr std::size_t longest_key_shown = 60;

Library& library_at(const Leaf& leaf) { return leaf.language<DialectLanguage>().library(); }

std::string subject(Value owner) {
  return owner.is<String>() ? std::string(owner.as<String>().view()) : "this";
}

/// Whether the object itself has refused a message or a key, and not something that its method called.
bool is_refusal_by(const Fault& fault, Value object) {
  return fault.channel == &channels::error &&
         ((fault.is(errors::not_understood) && fault.operands[0].identical(object)) ||
          fault.is(errors::missing_key));
}

/// The answer to a message, or unset if the object does not understand it.
Handle try_send(const Caller& caller, Value object, std::string_view message, Values arguments) {
  Selector* selector = caller.runtime().selector(message, static_cast<int>(arguments.size()));
  try {
    return caller.vm().send(
        {.selector = selector, .target = object, .arguments = arguments, .language = &caller.language()});
  } catch (const Raised& raised) {
    if (!is_refusal_by(raised.fault(), object)) throw;
    return Handle(caller.heap(), Value::unset());
  }
}

// Suggestions.

void suggest_keys(const Caller& caller, Values keys, Suggestion& suggestion) {
  for (const Value key : keys) {
    caller.work(1);
    if (key.is<String>()) suggestion.consider(key.as<String>().view());
  }
}

void suggest_members(const Caller& caller, Value object, Suggestion& suggestion) {
  if (library_at(caller).model().copy_lent != nullptr) return;  // It would read all of a host's map.
  if (container_of(caller, object) == Container::keyed)
    return suggest_keys(caller, keys_of(caller, object)->as<List>().items(), suggestion);
  auto* home = dynamic_cast<interop::InteropLanguage*>(interop::home_of(caller, object));
  if (home == nullptr) return;
  if (const Table* members = object.to<Table>()) {
    for (const Table::Entry& entry : members->entries()) suggest_keys(caller, {&entry.key, 1}, suggestion);
  }
  for (const Class* owner : caller.runtime().class_of(object)->order()) {
    for (const Selector* selector : owner->selectors(nullptr)) {
      if (const auto name = home->plain_name(*selector)) suggestion.consider(name->text);
    }
  }
}

std::string hint_for_member(const Caller& caller, Value object, std::string_view name) {
  Suggestion suggestion(name);
  suggest_members(caller, object, suggestion);
  const Dialect& dialect = library_at(caller).dialect();
  const bool is_function = dialect.find_function(name) != nullptr || dialect.find_library_function(name);
  if (!suggestion.text().empty() || !is_function || container_of(caller, object) == Container::keyed)
    return suggestion.text();
  return "; the function of that name needs brackets";
}

// Members.

/// Reads one member of objects. That of a list is the list of its items' members.
class MemberReader {
 public:
  MemberReader(const Caller& caller, const String& name, bool is_optional)
      : caller_(caller),
        model_(library_at(caller).model()),
        name_(name),
        is_optional_(is_optional),
        culprit_(caller.heap()) {}

  /// Unset if something lacks the member.
  Handle read(Value object) {
    object = model_.meaning_of(object);
    const Container container = container_of(caller_, object);
    if (object.is<List>() ||
        (container == Container::positional && !answers(caller_, object, protocol::get_member, 1)))
      return read_each(object);

    Handle member = container == Container::keyed ? find_entry(caller_, model_, object, &name_) : ask(object);
    if (!member->is_unset()) return member;
    culprit_ = object;
    return is_optional_ ? Handle(caller_.heap()) : member;
  }

  Result refuse(Caller& caller, Value owner) const {
    const std::string who = (is_item_ ? "an item of " : "") + subject(owner);
    const std::string name = abridged(name_.view(), longest_key_shown);
    if (culprit_->is_nil()) {
      const Notation& optional = library_at(caller).dialect().syntax.optional_member;
      return caller.fail(
          errors::null_operand,
          fmt::format("{} is null, and has no member '{}'{}", who, name,
                      optional.is_on() ? fmt::format("; '{}' allows that", optional.text) : ""));
    }
    const std::string kind = interop::is_foreign(caller.language(), *culprit_)
                                 ? ""
                                 : fmt::format(" is {}, and", operand_text(caller, *culprit_));
    return caller.fail(missing_member, fmt::format("{}{} has no member '{}'{}", who, kind, name,
                                                   hint_for_member(caller, *culprit_, name_.view())));
  }

 private:
  // Some languages have only methods.
  Handle ask(Value object) const {
    Handle member(caller_.heap(), Value::unset());
    const Value name = &name_;
    if (answers(caller_, object, protocol::get_member, 1))
      member = try_send(caller_, object, protocol::get_member, {&name, 1});
    if (member->is_unset() && answers(caller_, object, name_.view(), 0))
      member = try_send(caller_, object, name_.view(), {});
    return member;
  }

  Handle read_each(Value container) {
    check_stack();
    Heap& heap = caller_.heap();
    const Handle items = items_of(caller_, container);
    const List& list = items->as<List>();
    if (List* column = cached_column(caller_.runtime(), list, name_, caller_.language().folds_case))
      return Handle(heap, column);
    const Handle members(heap, caller_.runtime().list(list.size()));
    is_item_ = true;
    for (std::size_t i = 0; i < list.size(); ++i) {  // NOLINT(*-loop-convert): a getter may change the list
      caller_.work(1);
      const Handle item(heap, list[i]);
      const Handle member = read(*item);
      if (member->is_unset()) return member;
      members->as<List>().push(heap, *member);
    }
    return members;
  }

  const Caller& caller_;
  const Model& model_;
  const String& name_;
  bool is_optional_;
  Handle culprit_;
  bool is_item_ = false;
};

Result read_member(Caller& caller, Value object, const String& name, Value owner) {
  MemberReader reader(caller, name, false);
  const Handle member = reader.read(object);
  if (member->is_unset()) return reader.refuse(caller, owner);
  return library_at(caller).model().from_outside(*member);
}

Value read_optional_member(Caller& caller, Value object, const String& name) {
  return library_at(caller).model().from_outside(*MemberReader(caller, name, true).read(object));
}

Value read_record_member(Leaf& leaf, Value object, const String& name) {
  const Table::Entry* entry = is_own_map(leaf, object) ? object.as<Table>().find(&name) : nullptr;
  return entry != nullptr ? library_at(leaf).model().from_outside(entry->value) : Value::nil();
}

// Indexes.

Result refuse_key(Caller& caller, Value map, Value key, Value owner) {
  const String* text = spelling_of(key).to<String>();
  if (text == nullptr) {
    return caller.fail(missing_member,
                       fmt::format("{} has no key that is {}", subject(owner), operand_text(caller, key)));
  }
  return caller.fail(missing_member, fmt::format("{} has no key '{}'{}", subject(owner),
                                                 abridged(text->view(), longest_key_shown),
                                                 hint_for_member(caller, map, text->view())));
}

/// The container is a List or a String.
Result read_position(Caller& caller, Value container, Value index, Value owner) {
  const Model& model = library_at(caller).model();
  if (index.is_boolean()) index = model.boolean(index.is_true());
  if (!number::is_real(index) || !number::is_whole(model.settled(index))) {
    return caller.fail(index.is_nil() ? errors::null_operand : errors::mismatched_operand,
                       fmt::format("an index of {} must be a whole number, not {}", subject(owner),
                                   operand_text(caller, index)));
  }
  const List* list = container.to<List>();
  const std::size_t size = list != nullptr ? list->size() : container.as<String>().length();
  const std::optional<std::size_t> position = position_of(model, model.settled(index), size);
  if (!position) {
    return caller.fail(
        errors::bad_argument,
        fmt::format("index {} is out of range: {} has {}, counted from {}", describe(caller, index),
                    subject(owner), counted(size, list != nullptr ? "item" : "character"),
                    model.values().first_index));
  }
  if (list == nullptr) return strings::slice(caller, container.as<String>(), *position, 1);
  return model.from_outside((*list)[*position]);
}

Result read_index(Caller& caller, Value container, Value index, Value owner) {
  const Model& model = library_at(caller).model();
  const Spelled* cell = container.to<Spelled>();
  container = cell != nullptr && cell->is_empty() ? Value::nil() : spelling_of(container);
  if (container_of(caller, container) == Container::keyed) {
    const Handle entry = find_entry(caller, model, container, index);
    return entry->is_unset() ? refuse_key(caller, container, index, owner) : model.from_outside(*entry);
  }
  if (container.is<List>() && index.is<String>())
    return read_member(caller, container, index.as<String>(), owner);
  if (container.is<List>() || container.is<String>())
    return read_position(caller, container, model.meaning_of(index), owner);
  if (answers(caller, container, protocol::get_index, 1))
    return model.from_outside(
        *caller.send(protocol::get_index, container, {key_of(model, model.meaning_of(index))}));
  if (index.is<String>()) return read_member(caller, container, index.as<String>(), owner);
  return caller.fail(
      container.is_nil() ? errors::null_operand : errors::mismatched_operand,
      fmt::format("{} is {}, and has no items", subject(owner), operand_text(caller, container)));
}

// Methods and functions.

// A dialect's own maps have none, since a record's `remove` would change it.
bool has_method(Leaf& leaf, Value object, Selector& selector) {
  Class& klass = *leaf.runtime().class_of(object);
  return interop::is_foreign(leaf.language(), object) && !is_own_map(leaf, object) &&
         leaf.runtime().find_method(leaf.language(), klass, &selector) != nullptr;
}

Result refuse_method(Caller& caller, Value object, std::string_view name, Value owner) {
  Suggestion suggestion(name);
  suggest_members(caller, object, suggestion);
  const Dialect& dialect = library_at(caller).dialect();
  for (const auto& [key, function] : dialect.functions) suggestion.consider(function.name);
  for (const std::string_view known : dialect.library_names()) suggestion.consider(known);
  static constexpr ErrorKind missing_method{"{0}", Cause::unknown_function};
  return caller.fail(missing_method, fmt::format("'{}' is no function, and no method of {}{}", name,
                                                 subject(owner), suggestion.text()));
}

// A map has no methods of its own, but an entry may hold a function.
Result send_method(Caller& caller, Value object, Selector& selector, const List& given, Value owner,
                   Value complaint) {
  const Model& model = library_at(caller).model();
  const Handle list(caller.heap(), caller.runtime().list(given.items()));
  const std::span<Value> arguments = list->as<List>().items();
  for (Value& argument : arguments) argument = model.to_outside(argument);
  object = model.meaning_of(object);

  Handle answer(caller.heap(), Value::unset());
  if (container_of(caller, object) == Container::keyed && !has_method(caller, object, selector)) {
    const Handle entry = find_entry(caller, model, object, selector.name);
    if (entry->is_object() && interop::is_function(caller, *entry))
      answer = caller.vm().call(caller.language(), *entry, arguments);
  } else if (interop::is_foreign(caller.language(), object)) {
    answer = try_send(caller, object, selector.text(), arguments);
  }
  if (!answer->is_unset()) return model.from_outside(*answer);
  static constexpr ErrorKind wrong_count{"{0}", Cause::argument_list};
  return complaint.is_nil() ? refuse_method(caller, object, selector.text(), owner)
                            : caller.fail(wrong_count, complaint);
}

// A dialect's own function takes cells, and numbers as the model has them.
Result call_held_function(Leaf& leaf, Value callee, std::string_view name, List& arguments) {
  if (!callee.is<Class>() && !(callee.is_object() && interop::is_function(leaf, callee))) {
    return leaf.fail(errors::mismatched_operand,
                     fmt::format("'{}' is {}, and no function", name, operand_text(leaf, callee)));
  }
  if (interop::is_foreign(leaf.language(), callee)) {
    for (Value& argument : arguments) argument = library_at(leaf).model().to_outside(argument);
  }
  return leaf.forward(
      {.selector = leaf.runtime().selector(protocol::call, static_cast<int>(arguments.size())),
       .target = callee,
       .arguments = arguments.items()});
}

// Literals.

Result build_map(Leaf& leaf, const List& parts) {
  Table* map = make_map(leaf);
  for (std::size_t i = 0; i < parts.size(); i += 2) {
    leaf.work(1);
    const Value key = key_of(library_at(leaf).model(), parts[i]);
    if (!key.is<String>() && !number::is_real(key) && !key.is_boolean()) {
      return leaf.fail(errors::mismatched_operand,
                       fmt::format("a key must be a string or a number, not {}", operand_text(leaf, key)));
    }
    if (map->find(key) != nullptr)
      return leaf.fail(errors::bad_argument, fmt::format("the key '{}' stands twice", describe(leaf, key)));
    map->append(leaf.heap(), key, parts[i + 1]);
  }
  return map;
}

bool is_empty_cell(Value value) { return value.is<Spelled>() && value.as<Spelled>().is_empty(); }

// Searches by a table's index.

Value table_column(Leaf& leaf, Value records, const String& name) {
  const List* list = records.to<List>();
  const List* column = list != nullptr && !list->empty()
                           ? cached_column(leaf, *list, name, leaf.language().folds_case)
                           : nullptr;
  return column != nullptr ? column : Value::nil();
}

Value candidate_records(Leaf& leaf, const List& records, const List& column, Value key) {
  const auto rows = candidate_rows(library_at(leaf).model(), column, key);
  if (!rows) return &records;
  leaf.work(rows->size());
  List* found = leaf.runtime().list(rows->size());
  for (const std::uint32_t row : *rows) found->push(leaf.heap(), records[row]);
  return found;
}

constexpr std::array access_rows{function<read_member>("a member"),
                                 function<read_optional_member>("a member"),
                                 function<read_record_member>("a member"),
                                 function<read_index>("an index"),
                                 function<has_method>("a method"),
                                 function<send_method>("a method"),
                                 function<build_map>("a map"),
                                 function<call_held_function>("a call"),
                                 function<is_empty_cell>("a cell"),
                                 function<table_column>("a search"),
                                 function<candidate_records>("a search")};

}  // namespace

const Method& row_of(Access access) { return access_rows.at(static_cast<std::size_t>(access)); }

}  // namespace xeval::core::elam
