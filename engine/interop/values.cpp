#include "engine/interop/values.hpp"

namespace xeval::interop {
namespace {

const Peer* peer_of(const Runtime& runtime, Value value) {
  return dynamic_cast<const Peer*>(home_of(runtime, value));
}

Value string_of(Runtime& runtime, char32_t character) { return runtime.string_of(character); }

Result send_to_string(Leaf& leaf, char32_t character, const Selector& selector, const List& arguments) {
  return leaf.forward({.selector = leaf.runtime().selector(selector.name, selector.arity),
                       .target = leaf.runtime().string_of(character),
                       .arguments = arguments.items()});
}

constexpr std::array character_rows = {method<string_of>(Unbox<Text>::conversion),
                                       method<send_to_string>(protocol::miss)};

}  // namespace

std::string type_name(const Runtime& runtime, Value value) {
  const Peer* home = peer_of(runtime, value);
  return home != nullptr ? home->type_name(value) : std::string(runtime.class_of(value)->name());
}

bool is_function(const Runtime& runtime, Value value) {
  const Peer* home = peer_of(runtime, value);
  return home != nullptr ? home->is_function(value) : value.is<Closure>();
}

Container container(const Runtime& runtime, Value value) {
  const Peer* home = peer_of(runtime, value);
  return home != nullptr ? home->container(*runtime.class_of(value)) : Container::none;
}

Methods character_methods() { return character_rows; }

}  // namespace xeval::interop
