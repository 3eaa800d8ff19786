#include "engine/interop/refusal.hpp"

#include "engine/vm/native.hpp"

namespace xeval::core::interop {
namespace {

Result not_understood(Leaf& leaf, Value receiver, const Selector& selector) {
  return leaf.fail(errors::not_understood, receiver, &selector);
}

}  // namespace

// An error belongs to the language of the native that raises it, so the site's takes a native of the site.
Result refuse_at_site(Leaf& leaf, Value receiver, const Selector& selector) {
  if (!is_foreign_site(leaf)) return not_understood(leaf, receiver, selector);
  Closure& refusal = *make_native(leaf.site_language(), function<not_understood>(protocol::miss));
  return leaf.enter(refusal, receiver, receiver, std::array<Value, 2>{receiver, &selector});
}

Result refuse_at_site(Leaf& leaf, Value receiver, const String& member) {
  return refuse_at_site(leaf, receiver, *leaf.runtime().selector(member.view(), 0));
}

}  // namespace xeval::core::interop
