// Making functions of the library's rows.

#include "grammars/gura/runtime/rows.hpp"

#include "engine/library/number/convert.hpp"
#include "grammars/gura/lowering/entry.hpp"
#include "grammars/gura/runtime/iterator.hpp"
#include "grammars/gura/runtime/mapping.hpp"
#include "grammars/gura/syntax/reader.hpp"

namespace xeval::core::gura {
namespace {

bool has_mapped_argument(const Declaration& declaration, const Value* slots) {
  for (const Formal& formal : declaration.formals) {
    if (is_iterable(*slots++) && formal.is_mapped()) return true;
  }
  return false;
}

/// Does for a native what the first instructions of a Gura function do: maps, or else casts.
Result run_declared(Caller& caller) {
  const Declaration& declaration = *declaration_of(caller.function());
  Value* slots = &caller.slot(Leaf::first_argument_slot);
  if (declaration.maps && !caller.target().is<CallSite>() && has_mapped_argument(declaration, slots)) {
    List* arguments = caller.runtime().list(Values(slots, declaration.slot_count()));
    return map_plain_call(caller, caller.function(), caller.receiver(), *arguments);
  }
  for (const Formal& formal : declaration.formals) {
    Value& slot = *slots++;
    if (!formal.is_checked() || (formal.type == Type::number && slot.is_int() && !formal.is_list)) continue;
    slot = slot.is_nil() && formal.takes_nil ? Value::unset() : cast(caller, formal, slot);
  }
  return declaration.native(caller);
}

Closure* build_declared_native(Gura& gura, const Method& row, const Expr& head) {
  Declaration* declaration = declare_head(gura, head);
  declaration->native = row.native.run;
  const auto count = static_cast<std::uint8_t>(declaration->slot_count());
  Closure* native = make_native(gura, {row.name, count, {run_declared, count, 0, false, row.native.is_pure}});

  Signature* signature = gura.runtime().signature();
  for (const Formal& formal : declaration->formals) {
    signature->parameters.push_back({formal.name->name, parameter_kind(formal), formal.is_quoted});
  }
  if (declaration->block != nullptr) signature->parameters.push_back({nullptr, Parameter::Kind::optional});
  signature->adapter = gura.adapter;
  signature->always_adapts = declaration->block != nullptr;
  signature->note = declaration;
  native->routine->set_signature(signature);
  return native;
}

}  // namespace

Closure* build_row(Gura& gura, const Method& row) {
  if (row.text.empty()) return make_native(gura, row);
  const Expr& syntax = read_program(gura, Source::library(row.text))->children()[0];
  return row.native.run != nullptr ? build_declared_native(gura, row, syntax) : compile_library(gura, syntax);
}

std::int64_t whole_part(Runtime& runtime, Value number) {
  return number.is_int() ? number.as_int() : number::saturate(runtime, number::to_integer(runtime, number));
}

}  // namespace xeval::core::gura
