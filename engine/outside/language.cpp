#include "engine/outside/language.hpp"

#include <fmt/core.h>

#include "engine/interop/values.hpp"
#include "engine/library/console.hpp"
#include "engine/outside/library.hpp"
#include "engine/outside/unit.hpp"
#include "engine/text/phrases.hpp"
#include "engine/tree/selector_names.hpp"

namespace xeval::core::outside {
namespace {

/// Other languages know fewer kinds of division than there are primitives.
std::string_view common_name(std::string_view name) {
  const auto is = [&](Primitive primitive) { return name == selector_name(primitive); };
  if (is(Primitive::divide_truncating) || is(Primitive::divide_real)) return protocol::divide;
  if (is(Primitive::floor_quotient)) return protocol::quotient;
  return is(Primitive::modulo) ? protocol::remainder : name;
}

/// Words a message that found no method, or whose method refused the argument.
std::string refusal(Runtime& runtime, Value receiver, const Selector& selector, Value argument) {
  const std::string type = interop::type_name(runtime, receiver);
  std::string_view name = common_name(selector.text());
  if (name == protocol::call) return type + " cannot be called";
  if (name == protocol::size) return type + " has no size";
  if (name == protocol::negate) return type + " cannot be negated";
  if (name == protocol::get_member || name == protocol::set_member) {
    return fmt::format("{} has no member '{}'", type, describe(runtime, argument));
  }
  if (name == protocol::get_index || name == protocol::set_index) {
    return fmt::format("{} cannot be {} with {}", type,
                       name == protocol::get_index ? "indexed" : "stored into",
                       interop::type_name(runtime, argument));
  }
  if (name.starts_with('<') && name.ends_with('>')) {
    name = name.substr(1, name.size() - 2);
  } else if (name.find_first_of("+-*/%=!<>") != 0) {
    return fmt::format("{} has no method '{}' with {}", type, name, counted(selector.arity, "argument"));
  }
  return fmt::format("cannot apply '{}' to {} and {}", name, type, interop::type_name(runtime, argument));
}

}  // namespace

OutsideLanguage::OutsideLanguage(Runtime& runtime, std::string name, Lower lower)
    : Peer(runtime, std::move(name)), lower_(std::move(lower)) {
  false_tags = tag_set(Tag::nil, Tag::no);
  true_tags = tag_set(Tag::yes, Tag::integer, Tag::real, Tag::character, Tag::object);
  add_views(*this);
}

Closure* OutsideLanguage::compile(Vm& /*vm*/, const Unit& unit) { return compile_unit(*this, unit, lower_); }

void OutsideLanguage::print(Vm& vm, Value value) {
  console::write_line(runtime(), outside::text_of(vm, *this, value)->view());
}

std::string OutsideLanguage::word(Vm& /*vm*/, const Fault& fault) {
  const auto& [receiver, selector, argument] = fault.operands;
  if (selector.is<Selector>() && (fault.is(errors::not_understood) || fault.is(errors::wrong_type))) {
    return refusal(runtime(), receiver, selector.as<Selector>(), argument);
  }
  return default_wording(runtime(), fault);
}

Closure* OutsideLanguage::find_on_foreign_class(Class& klass, Selector* selector) {
  return Peer::find_on_foreign_class(klass,
                                     runtime().selector(common_name(selector->text()), selector->arity));
}

}  // namespace xeval::core::outside
