#include "engine/interop/values.hpp"

#include "engine/vm/vm.hpp"

namespace xeval::core::interop {
namespace {

const InteropLanguage* interop_home_of(const Runtime& runtime, Value value) {
  return dynamic_cast<const InteropLanguage*>(home_of(runtime, value));
}

}  // namespace

std::string type_name(const Runtime& runtime, Value value) {
  const InteropLanguage* home = interop_home_of(runtime, value);
  return home != nullptr ? home->type_name(value) : std::string(runtime.class_of(value)->name());
}

bool is_function(const Runtime& runtime, Value value) {
  const InteropLanguage* home = interop_home_of(runtime, value);
  return home != nullptr ? home->is_function(value) : value.is<Closure>();
}

Container container(const Class& klass) {
  const auto* home = dynamic_cast<const InteropLanguage*>(klass.home());
  return home != nullptr ? home->container(klass) : Container::none;
}

String* text_of(Vm& vm, Language& site, Value object) {
  const Handle kept(vm.runtime().heap, object);
  const Handle text = vm.send(site, protocol::text, object);
  const Value string = without_character(vm.runtime(), *text);
  if (!string.is<String>()) throw Failure(errors::text_is_no_string, object, string);
  return &string.as<String>();
}

}  // namespace xeval::core::interop
