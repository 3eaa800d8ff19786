#include "grammars/newlang/library/dictionaries.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "engine/interop/refusal.hpp"
#include "engine/interop/values.hpp"
#include "engine/library/lists.hpp"
#include "engine/library/tensor/index.hpp"
#include "grammars/newlang/library/arguments.hpp"
#include "grammars/newlang/library/errors.hpp"
#include "grammars/newlang/library/fields.hpp"
#include "grammars/newlang/library/tables.hpp"

namespace xeval::core::newlang {
namespace {

Value call_dictionary(Leaf& leaf, const Table& original, Value /*callee*/, const List& written, Value shape) {
  return apply_arguments(leaf, *lists::copy(leaf, original), written, shape);
}

Value call_list(Leaf& leaf, const List& original, Value /*callee*/, const List& written, Value shape) {
  return apply_arguments(leaf, *elements_from(language_of(leaf), &original, 0), written, shape);
}

/// `d.name(arguments)` where there is no such method.
Result call_field(Leaf& leaf, const Table& dictionary, Selector& selector, const List& written,
                  const Shape* shape) {
  const Table::Entry* field = dictionary.find(selector.name);
  if (field == nullptr || (is_private(selector.text()) && &leaf.site_language() != &leaf.language())) {
    return interop::refuse_at_site(leaf, leaf.receiver(), selector);
  }
  return leaf.forward({.selector = leaf.runtime().selector(protocol::call, selector.arity),
                       .target = field->value,
                       .arguments = written.items(),
                       .shape = shape});
}

Result call_field_plainly(Leaf& leaf, const Table& dictionary, Selector& selector, const List& written) {
  return call_field(leaf, dictionary, selector, written, nullptr);
}

Result call_field_shaped(Leaf& leaf, const Table& dictionary, Selector& selector, const List& written,
                         const Shape& shape) {
  return call_field(leaf, dictionary, selector, written, &shape);
}

constexpr std::array dictionary_rows = {adapted<call_dictionary>(protocol::call),
                                        method<call_field_plainly>(protocol::miss),
                                        method<call_field_shaped>(protocol::miss)};
constexpr std::array list_rows = {adapted<call_list>(protocol::call)};

}  // namespace

Methods dictionary_methods() { return dictionary_rows; }
Methods list_methods() { return list_rows; }

Value spread_into_dictionary(Leaf& leaf, const List& written, const Shape& shape, Class& klass) {
  Table* dictionary = gather_arguments(language_of(leaf), written, &shape);
  dictionary->klass = &klass;
  return dictionary;
}

Value spread_entries(Leaf& leaf, Value value) {
  const NewLang& language = language_of(leaf);
  if (sort_of(language, value) != Sort::dictionary) {
    fail(leaf, fmt::format("'... ...' spreads a dictionary, not {}", brief(language, value)));
  }
  return elements_from(language, value, 0);
}

Table* elements_from(const NewLang& language, Value container, std::size_t first) {
  const Elements elements(language.runtime(), container);
  const std::size_t size = elements.size();
  Table* result = make_dictionary(language, size - std::min(first, size));
  for (std::size_t position = first; position < size; ++position) elements.copy(position, *result);
  return result;
}

Value join_dictionaries(Leaf& leaf, Value left, Value right) {
  Table* joined = elements_from(language_of(leaf), left, 0);
  const Elements added(leaf, right);
  for (std::size_t position = 0; position < added.size(); ++position) {
    if (added.name(position).is_unset()) {
      added.copy(position, *joined);
    } else {
      joined->set(leaf.heap(), added.name(position), added[position]);
    }
  }
  return joined;
}

Value apply_arguments(Leaf& leaf, Table& dictionary, const List& written, Value shape) {
  std::size_t unnamed = 0;
  const auto apply = [&](Value name, Value value) {
    if (!name.is_unset()) {
      refuse_private_field(leaf, &dictionary, name.as<String>());
      store_named(leaf, dictionary, name, value);
    } else if (unnamed++ < dictionary.size()) {
      store_at(leaf, dictionary, unnamed - 1, value);
    } else {
      dictionary.append(leaf.heap(), name, value);
    }
  };
  if (shape.is_nil()) {
    for_each_argument(leaf, written, shape, apply);
  } else {
    for (const auto& [name, value] : gather_arguments(language_of(leaf), written, shape)->entries())
      apply(name, value);
  }
  return &dictionary;
}

Value append(Leaf& leaf, Value container, Value value) {
  const NewLang& language = language_of(leaf);
  if (auto* table = container.to<Table>(); table != nullptr && table->klass->home() == &language) {
    table->append(leaf.heap(), Value::unset(), value);
  } else if (auto* list = container.to<List>()) {
    interop::require_resizable(leaf, *list);
    list->push(leaf.heap(), value);
  } else {
    fail(leaf, fmt::format("'[]=' appends to a dictionary, not to {}", brief(language, container)));
  }
  return value;
}

Value unpack(Leaf& leaf, Value container, std::int64_t count) {
  const NewLang& language = language_of(leaf);
  const Sort sort = sort_of(language, container);
  if (sort != Sort::dictionary && sort != Sort::tensor) {
    fail(leaf,
         fmt::format("only a dictionary or a tensor can be unpacked, not {}", brief(language, container)));
  }
  const Elements elements(leaf, container);
  const auto leading = static_cast<std::size_t>(count - 1);
  List* values = leaf.runtime().list(leading + 1);
  for (std::size_t position = 0; position < leading; ++position) {
    values->push(leaf.heap(), position < elements.size() ? elements[position] : Value::nil());
  }
  const tensor::Index rest = tensor::Index::slice(count - 1, INT64_MAX);
  values->push(leaf.heap(), sort == Sort::tensor ? tensor::get(leaf, container.as<Tensor>(), {&rest, 1})
                                                 : elements_from(language, container, leading));
  return values;
}

Value numbered_argument(Leaf& leaf, const Table& arguments, std::int64_t ordinal) {
  if (static_cast<std::size_t>(ordinal) > arguments.size()) {
    fail(leaf, fmt::format("there is no argument ${}: the call has {}", ordinal, arguments.size()));
  }
  return arguments.entries()[static_cast<std::size_t>(ordinal) - 1].value;
}

}  // namespace xeval::core::newlang
