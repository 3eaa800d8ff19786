#include "grammars/dict/wording.hpp"

#include <fmt/core.h>

#include "engine/interop/values.hpp"
#include "engine/names/suggestion.hpp"
#include "engine/text/ascii.hpp"
#include "engine/text/diagnostic.hpp"
#include "engine/text/phrases.hpp"
#include "grammars/dict/messages.hpp"

namespace xeval::core::dict {
namespace {

std::string_view spelling_of(Value selector) { return message::spelling(selector.as<Selector>().text()); }

/// The methods of a class that its home shows, or that this language sees if it is shared.
std::vector<Selector*> methods_of(DictLanguage& language, const Class& klass) {
  std::vector<Selector*> methods;
  for (const Class* owner : klass.order()) {
    for (Language* view :
         {klass.home() != nullptr ? klass.home() : &language, static_cast<Language*>(nullptr)}) {
      const std::vector<Selector*> own = owner->selectors(view);
      methods.insert(methods.end(), own.begin(), own.end());
    }
  }
  return methods;
}

std::string wrong_count(DictLanguage& language, Value receiver, const Selector& selector) {
  const std::string callee =
      selector.text() == protocol::call && receiver.is<Closure>()
          ? std::string(receiver.as<Closure>().routine->name->view())
          : fmt::format("{} of {}", spelling_of(&selector), language.type_name(receiver));
  return fmt::format("{} cannot take {}", callee, counted(selector.arity, "argument"));
}

std::string not_understood(DictLanguage& language, Value receiver, const Selector& selector, Value argument) {
  const std::string_view name = spelling_of(&selector);
  if (name.ends_with("Member") && argument.is<String>()) {
    return fmt::format("{} does not understand {} for '{}'", language.type_name(receiver), name,
                       describe(language.runtime(), argument));
  }

  Suggestion suggestion(name);
  for (const Selector* known : methods_of(language, *language.runtime().class_of(receiver))) {
    if (known->name == selector.name && known->arity != selector.arity)
      return wrong_count(language, receiver, selector);
    if (!name.starts_with('^') && !known->text().starts_with('<'))
      suggestion.consider(ascii::upper(known->text()));
  }
  return fmt::format("{} does not understand {}{}", language.type_name(receiver), name, suggestion.text());
}

/// Another language may use the name of one of these types for something else.
std::string argument_type(const DictLanguage& language, Value argument) {
  std::string type = language.type_name(argument);
  if (!interop::is_foreign(language, argument)) return type;
  return fmt::format("{}'s {}", interop::home_of(language.runtime(), argument)->name(), type);
}

}  // namespace

std::string wording(DictLanguage& language, const Fault& fault) {
  const auto& [subject, selector, argument] = fault.operands;
  if (fault.is(errors::has_no_items) || fault.is(errors::has_no_pairs)) {
    return fmt::format("'foreach' with {} cannot walk {}",
                       fault.is(errors::has_no_items) ? "one name" : "two names",
                       language.type_name(subject));
  }
  if (selector.is<Selector>()) {
    if (fault.is(errors::not_understood))
      return not_understood(language, subject, selector.as<Selector>(), argument);
    if (fault.is(errors::wrong_count)) return wrong_count(language, subject, selector.as<Selector>());
    if (fault.is(errors::wrong_type)) {
      return fmt::format("{} of {} cannot take {}", spelling_of(selector), language.type_name(subject),
                         argument_type(language, argument));
    }
  }
  return default_wording(language.runtime(), fault);
}

}  // namespace xeval::core::dict
