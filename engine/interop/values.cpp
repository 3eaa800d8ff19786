#include "engine/interop/values.hpp"

namespace xeval::interop {
namespace {

const Peer* peer_of(const Runtime& runtime, Value value) {
  return dynamic_cast<const Peer*>(home_of(runtime, value));
}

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

}  // namespace xeval::interop
