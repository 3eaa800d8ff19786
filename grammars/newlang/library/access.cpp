#include "grammars/newlang/library/access.hpp"

#include <fmt/core.h>

#include "engine/interop/refusal.hpp"
#include "engine/interop/values.hpp"
#include "engine/library/index.hpp"
#include "engine/library/number/arithmetic.hpp"
#include "engine/library/number/convert.hpp"
#include "engine/library/strings.hpp"
#include "engine/library/tensor/index.hpp"
#include "grammars/newlang/library/casts.hpp"
#include "grammars/newlang/library/classes.hpp"
#include "grammars/newlang/library/errors.hpp"
#include "grammars/newlang/library/properties.hpp"
#include "grammars/newlang/library/ranges.hpp"
#include "grammars/newlang/library/tables.hpp"
#include "grammars/newlang/program/program.hpp"

namespace xeval::core::newlang {
namespace {

using interop::is_foreign_site;
using interop::refuse_at_site;

std::string missing_field(Leaf& leaf, Value object, const String& name) {
  const NewLang& language = language_of(leaf);
  Suggestion suggestion(name.view());
  if (sort_of(language, object) == Sort::dictionary) {
    // A miss may be a program's way to test for a name, so a large dictionary is not searched for advice.
    constexpr std::size_t most_searched = 64;
    const Elements elements(leaf, object);
    for (std::size_t position = 0; elements.size() <= most_searched && position < elements.size();
         ++position) {
      if (!elements.name(position).is_unset())
        suggestion.consider(elements.name(position).as<String>().view());
    }
  }
  return fmt::format("{} has no field '{}'{}", brief(language, object), name.view(), suggestion.text());
}

Table* own_table(const Leaf& leaf, Value value) {
  return interop::is_foreign(leaf.language(), value) ? nullptr : value.to<Table>();
}

/// Unset if the object is no range, or a range has no such field.
Value field_of_range(Value object, std::string_view name) {
  const auto* range = object.to<Range>();
  if (range == nullptr) return Value::unset();
  if (name == "start") return range->start;
  if (name == "stop") return range->stop;
  return name == "step" ? range->step : Value::unset();
}

// This language's own sites have dealt with privacy as they were lowered.
void hide_from_other_languages(Leaf& leaf, const String& name) {
  if (is_private(name.view()) && is_foreign_site(leaf)) fail(leaf, private_complaint(name.view()));
}

Result get_member(Leaf& leaf, Value object, const String& name) {
  hide_from_other_languages(leaf, name);
  if (const Table* table = own_table(leaf, object)) {
    if (const Table::Entry* entry = table->find(&name)) return entry->value;
  } else if (const Value field = field_of_range(object, name.view()); !field.is_unset()) {
    return field;
  } else if (const auto* module = object.to<Module>(); module != nullptr && is_module_property(name.view())) {
    return module_property(leaf, *module, name.view());
  }
  if (is_foreign_site(leaf)) return refuse_at_site(leaf, object, name);
  return leaf.fail(errors::other, missing_field(leaf, object, name));
}

Result require_member(Leaf& leaf, Value object, const String& name) {
  const Table* table = own_table(leaf, object);
  if (table == nullptr || table->find(&name) != nullptr) return Value::nil();
  return leaf.fail(errors::other, missing_field(leaf, object, name));
}

Result set_member(Leaf& leaf, Value object, const String& name, Value value) {
  hide_from_other_languages(leaf, name);
  Table* table = own_table(leaf, object);
  if (table == nullptr) {
    const bool is_missing = field_of_range(object, name.view()).is_unset();
    if (is_missing && is_foreign_site(leaf)) return refuse_at_site(leaf, object, name);
    fail(leaf, fmt::format("field '{}' of {} cannot be set", name.view(), brief(language_of(leaf), object)));
  }
  store_named(leaf, *table, &name, value);
  return value;
}

[[noreturn]] void refuse_index_kind(Leaf& leaf, Value container, Value index) {
  const NewLang& language = language_of(leaf);
  fail(leaf, fmt::format("{} cannot be indexed by {}", brief(language, container), brief(language, index)));
}

std::size_t position_in(Leaf& leaf, Value container, Value index) {
  if (!number::is_integer(index)) refuse_index_kind(leaf, container, index);
  const std::size_t size = Elements(leaf, container).size();
  const auto position = position_of(number::saturate(leaf, index), size, {.counts_from_end = true});
  if (!position) throw Failure(errors::index_out_of_range, index);
  return *position;
}

tensor::Index slice_of(Leaf& leaf, const Range& range) {
  if (!number::is_integer(range.start) || !number::is_integer(range.stop) ||
      !number::is_integer(range.step)) {
    fail(leaf, "a range that is an index must be of integers");
  }
  return tensor::Index::slice(number::saturate(leaf, range.start), number::saturate(leaf, range.stop),
                              number::saturate(leaf, range.step));
}

/// Calls `use` with the indexes as a tensor takes them.
template <class Use>
auto with_indexes(Leaf& leaf, Value container, Values indexes, const Use& use) {
  const auto translate = [&](Value index) {
    if (index.is_int()) return tensor::Index::at(index.as_int());
    if (index.identical(language_of(leaf).marker)) return tensor::Index::rest();
    if (index.is<Range>()) return slice_of(leaf, index.as<Range>());
    if (!number::is_integer(plain(leaf, index))) refuse_index_kind(leaf, container, index);
    return tensor::Index::at(number::saturate(leaf, plain(leaf, index)));
  };
  std::array<tensor::Index, 4> few{};
  CountedVector<tensor::Index> many(indexes.size() > few.size() ? indexes.size() : 0, leaf.heap());
  const std::span<tensor::Index> translated =
      many.empty() ? std::span(few).first(indexes.size()) : std::span(many);
  for (std::size_t place = 0; place < indexes.size(); ++place) translated[place] = translate(indexes[place]);
  return use(translated);
}

/// Where the element lies, if the indexes are one position in each dimension. Loops over elements need this
/// fast.
std::optional<std::size_t> single_element(const Tensor& tensor, Values indexes) {
  if (indexes.size() != tensor.rank()) return std::nullopt;
  std::size_t offset = 0;
  for (std::size_t axis = 0; axis < indexes.size(); ++axis) {
    const std::size_t size = tensor.shape()[axis];
    const auto position = indexes[axis].is_int() ? position_of(indexes[axis].as_int(), size) : std::nullopt;
    if (!position) return std::nullopt;
    offset = offset * size + *position;
  }
  return offset;
}

Value get_of_tensor(Leaf& leaf, const Tensor& tensor, Values indexes) {
  if (const std::optional<std::size_t> offset = single_element(tensor, indexes)) return tensor.at(*offset);
  return with_indexes(leaf, &tensor, indexes,
                      [&](auto translated) { return tensor::get(leaf, tensor, translated); });
}

void set_of_tensor(Leaf& leaf, Tensor& tensor, Values indexes, Value value) {
  const std::optional<std::size_t> offset = single_element(tensor, indexes);
  if (offset && (value.is_int() || value.is_double()) && tensor::fits(value, tensor.element())) {
    tensor.put(*offset, value);
    return;
  }
  with_indexes(leaf, &tensor, indexes,
               [&](auto translated) { tensor::set(leaf, tensor, translated, plain(leaf, value)); });
}

bool is_endless(Value container) {
  return container.is<Range>() && container.as<Range>().size == Range::endless;
}

/// Whether a position means the same in an endless range as in the part of it that a machine word can count.
bool is_near_start(std::int64_t position) { return position >= 0 && position < INT64_MAX; }

Value get_far_element(Leaf& leaf, const Range& range, Value index) {
  const Value size = range.exact_size(leaf);
  const Value position = number::sign_of(index) < 0 ? number::add(leaf, size, index) : index;
  if (number::sign_of(position) < 0 || number::compare(leaf, position, size) >= 0) {
    throw Failure(errors::index_out_of_range, index);
  }
  return number::add(leaf, range.start, number::multiply(leaf, position, range.step));
}

Value get_slice(Leaf& leaf, Value container, const Range& range) {
  const Elements elements(leaf, container);
  const tensor::Index bounds = slice_of(leaf, range);
  if (is_endless(container) && !(is_near_start(number::saturate(leaf, range.start)) &&
                                 is_near_start(number::saturate(leaf, range.stop)))) {
    fail(leaf, "this range has too many elements to be sliced so far from its start");
  }
  const Slice positions = resolve_slice(bounds.start, bounds.stop, bounds.step, elements.size());
  if (container.is<String>()) return strings::slice(leaf, container.as<String>(), positions);
  Table* part = make_dictionary(language_of(leaf), positions.count);
  for (std::size_t nth = 0; nth < positions.count; ++nth) elements.copy(positions[nth], *part);
  return part;
}

Result get_index(Leaf& leaf, Value container, Value index) {
  if (const auto* tensor = container.to<Tensor>()) return get_of_tensor(leaf, *tensor, {&index, 1});
  container = plain(leaf, container);
  index = plain(leaf, index);
  const Sort sort = sort_of(language_of(leaf), container);
  if (container.is<Type>()) return make_shaped_type(leaf, container.as<Type>(), {&index, 1});
  if (!Elements::exist_in(sort))
    fail(leaf, fmt::format("{} cannot be indexed", brief(language_of(leaf), container)));

  if (index.is<Range>()) return get_slice(leaf, container, index.as<Range>());
  if (is_endless(container) && number::is_integer(index) && !is_near_start(number::saturate(leaf, index))) {
    return get_far_element(leaf, container.as<Range>(), index);
  }
  const Elements elements(leaf, container);
  if (sort != Sort::dictionary || !index.is<String>()) return elements[position_in(leaf, container, index)];
  refuse_private_field(leaf, container, index.as<String>());
  if (const Table::Entry* entry = elements.find(index)) return entry->value;
  return leaf.fail(errors::other, missing_field(leaf, container, index.as<String>()));
}

Value set_index(Leaf& leaf, Value container, Value index, Value value) {
  index = plain(leaf, index);
  Table* table = own_table(leaf, container);
  if (table != nullptr && index.is<String>()) {
    refuse_private_field(leaf, container, index.as<String>());
    store_named(leaf, *table, index, value);
  } else if (table != nullptr) {
    store_at(leaf, *table, position_in(leaf, container, index), value);
  } else if (auto* list = container.to<List>()) {
    (*list)[position_in(leaf, container, index)] = value;
  } else if (auto* tensor = container.to<Tensor>()) {
    set_of_tensor(leaf, *tensor, {&index, 1}, value);
  } else {
    fail(leaf, fmt::format("an element of {} cannot be set", brief(language_of(leaf), container)));
  }
  return value;
}

Value converted_for(Leaf& leaf, const Table& dictionary, Value name, Value value) {
  const Value types = declared_types(*dictionary.klass, name);
  return types.is_nil() ? value : convert(leaf, value, types, name.as<String>());
}

[[noreturn]] void refuse_many_indexes(Leaf& leaf, Value container) {
  fail(leaf, fmt::format("{} takes one index; only a tensor takes several, or '...'",
                         brief(language_of(leaf), container)));
}

constexpr std::array access_rows = {
    method<get_member>(protocol::get_member), method<require_member>(require_member_selector),
    method<set_member>(protocol::set_member), method<get_index>(protocol::get_index),
    method<set_index>(protocol::set_index),
};

}  // namespace

Methods access_methods() { return access_rows; }

std::string private_complaint(std::string_view name) {
  return fmt::format("'{0}' is private: only a method can reach it, as '$0.{0}'", name);
}

void refuse_private_field(Leaf& leaf, Value dictionary, const String& name) {
  if (is_private(name.view()) && class_of_object(language_of(leaf), dictionary) != nullptr) {
    fail(leaf, private_complaint(name.view()));
  }
}

void store_named(Leaf& leaf, Table& dictionary, Value name, Value value) {
  dictionary.set(leaf.heap(), name, converted_for(leaf, dictionary, name, value));
}

void store_at(Leaf& leaf, Table& dictionary, std::size_t position, Value value) {
  Table::Entry& entry = dictionary.entries()[position];
  entry.value = converted_for(leaf, dictionary, entry.key, value);
}

void check_store(Leaf& leaf, Value container, Value key, bool must_be_new) {
  const Table* table = own_table(leaf, container);
  key = plain(leaf, key);
  if (!key.is<String>()) {
    if (must_be_new) fail(leaf, "'::=' cannot create an element by position; '[]=' appends one");
  } else if (table != nullptr && (table->find(key) != nullptr) == must_be_new) {
    fail(leaf, must_be_new
                   ? fmt::format("field '{}' already exists; ':=' would replace it", key.as<String>().view())
                   : missing_field(leaf, container, key.as<String>()));
  }
}

Value get_part(Leaf& leaf, Value container, const List& indexes) {
  if (container.is<Type>()) return make_shaped_type(leaf, container.as<Type>(), indexes.items());
  if (!container.is<Tensor>()) refuse_many_indexes(leaf, container);
  return get_of_tensor(leaf, container.as<Tensor>(), indexes.items());
}

void set_part(Leaf& leaf, Value container, const List& indexes, Value value) {
  if (!container.is<Tensor>()) refuse_many_indexes(leaf, container);
  set_of_tensor(leaf, container.as<Tensor>(), indexes.items(), value);
}

Value with_character(Leaf& leaf, const String& text, Value index, Value character) {
  const std::size_t position = position_in(leaf, &text, plain(leaf, index));
  character = plain(leaf, character);
  if (character.is_int()) character = leaf.runtime().string_of(strings::code_point(leaf, character.as_int()));
  if (!character.is<String>() || character.as<String>().length() != 1) {
    fail(leaf, fmt::format("an element of a string is one character or a code point, not {}",
                           brief(language_of(leaf), character)));
  }
  return strings::splice(leaf, text, position, 1, character.as<String>().view());
}

}  // namespace xeval::core::newlang
