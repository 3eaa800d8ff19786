#include "api/rule/conform.hpp"

#include <fmt/core.h>

#include "engine/interop/values.hpp"
#include "engine/library/number/arithmetic.hpp"
#include "engine/library/number/convert.hpp"
#include "engine/library/time/text.hpp"
#include "engine/library/unicode.hpp"
#include "engine/standard/values.hpp"
#include "engine/text/phrases.hpp"

namespace xeval::api {
namespace {

using DataKind = language::DataType::Kind;

constexpr core::ErrorKind wrong_input{"{0}", core::Cause::type_mismatch};

std::string found_text(core::Runtime& runtime, core::Value value) {
  if (const auto* text = value.to<core::String>())
    return fmt::format("the string '{}'", core::abridged(text->view(), 40));
  if (value.is<core::List>()) return "a list";
  if (value.is<core::Table>()) return "an object";
  return value.is_object() && !core::number::is_number(value)
             ? core::interop::type_name(runtime, value)
             : core::abridged(core::describe(runtime, value), 40);
}

/// Unset if the value is not of the kind. A time without an offset could be any of many instants.
core::Value converted(const Conformer& conform, core::Value value, DataKind kind) {
  namespace number = core::number;
  core::Runtime& runtime = conform.runtime;
  const auto* text = value.to<core::String>();
  const auto value_if = [&](bool fits) { return fits ? value : core::Value::unset(); };
  switch (kind) {
    case DataKind::boolean: return value_if(value.is_boolean());
    case DataKind::string: return value_if(text != nullptr);
    case DataKind::list: return value_if(value.is<core::List>());
    case DataKind::object:
      return value_if(value.is<core::Table>() ||
                      (core::interop::home_of(runtime, value) != nullptr && !value.is<core::Closure>() &&
                       !value.is<core::standard::Instant>() && !value.is<core::standard::Duration>()));
    case DataKind::integer:
      return number::is_real(value) && number::is_whole(value) ? number::to_integer(runtime, value)
                                                               : value_if(false);
    case DataKind::number:
      if (!conform.makes_doubles || !number::is_real(value)) return value_if(number::is_real(value));
      return core::Value::real(number::to_double(runtime, value));
    case DataKind::timestamp: {
      const auto written = text != nullptr ? core::time::read_iso(text->view()) : std::nullopt;
      const auto instant = written && written->offset ? written->instant() : std::nullopt;
      return instant ? core::standard::make(runtime, *instant)
                     : value_if(value.is<core::standard::Instant>());
    }
    case DataKind::duration: {
      const auto duration = text != nullptr ? core::time::read_duration(text->view()) : std::nullopt;
      return duration ? core::standard::make(runtime, *duration)
                      : value_if(value.is<core::standard::Duration>());
    }
    default: return value;
  }
}

}  // namespace

std::string text_of(const Trail& trail) {
  std::string text;
  for (const Trail* step = &trail; step != nullptr; step = step->outer) {
    text.insert(0, step->name.data() == nullptr
                       ? fmt::format("[{}]", step->index)
                       : (step->outer != nullptr ? "." : "") + core::abridged(step->name, 40));
  }
  return text;
}

void Conformer::refuse(const Trail& trail, const language::DataType& type, std::string_view found) const {
  const std::string_view example = type.kind == DataKind::timestamp  ? " such as '2024-05-01T10:00:00Z'"
                                   : type.kind == DataKind::duration ? " such as 'PT1H30M' or '90s'"
                                                                     : "";
  throw core::Failure(wrong_input,
                      runtime.string(fmt::format("the input {} must be {}{}, but is {}", text_of(trail),
                                                 name_of(type.kind), example, found)));
}

const language::DataType* Conformer::member_of(const language::DataType& object,
                                               std::string_view name) const {
  if (!folds_case) return object.find_member(name);
  const language::DataType* similar = nullptr;
  for (const language::DataType::Field& field : object.fields) {
    if (field.name == name) return field.type;
    if (similar == nullptr && core::unicode::equal_folded(field.name, name)) similar = field.type;
  }
  return similar != nullptr ? similar : object.item;
}

core::Value Conformer::operator()(core::Value value, const language::DataType& type,
                                  const Trail& trail) const {
  if (type.kind == DataKind::any || value.is_nil()) return value;
  const core::Value result = converted(*this, value, type.kind);
  if (result.is_unset()) refuse(trail, type, found_text(runtime, value));

  if (auto* list = result.to<core::List>()) {
    core::check_stack();
    runtime.work(list->size());
    for (std::size_t i = 0; i < list->size(); ++i)
      (*list)[i] = (*this)((*list)[i], *type.item, {&trail, {}, i});
  } else if (const auto* table = result.to<core::Table>()) {
    core::check_stack();
    for (core::Table::Entry& entry : table->entries()) {
      runtime.work(1 + type.fields.size());
      const auto* key = entry.key.to<core::String>();
      if (const language::DataType* member = key != nullptr ? member_of(type, key->view()) : nullptr)
        entry.value = (*this)(entry.value, *member, {&trail, key->view()});
    }
  }
  return result;
}

}  // namespace xeval::api
