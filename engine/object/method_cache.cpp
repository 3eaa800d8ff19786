#include "engine/object/method_cache.hpp"

namespace xeval::core {

Sites::~Sites() {
  previous_->next_ = next_;
  next_->previous_ = previous_;
}

void Sites::empty() {
  for (SendSite& site : sends) site.entries = {};
  for (MemberSite& site : members) site.entries = {};
  if (dependent) dependent->sites_were_emptied();
}

// A cached class is kept alive, or a new one at its address would inherit its entries.
void Sites::trace(Tracer& tracer) const {
  for (const SendSite& site : sends) {
    tracer.mark(site.selector, site.start);
    for (const SendSite::Entry& entry : site.entries) {
      if (entry.method == nullptr) continue;
      tracer.mark(entry.method);
      if (entry.key > static_cast<std::uintptr_t>(Tag::signal)) tracer.mark(std::bit_cast<Class*>(entry.key));
    }
  }
  for (const MemberSite& site : members) {
    tracer.mark(site.name);
    for (const MemberSite::Entry& entry : site.entries) tracer.mark(entry.klass);
  }
  if (dependent) dependent->trace(tracer);
}

void MethodCache::add(Sites& sites) {
  sites.previous_ = &ring_;
  sites.next_ = std::exchange(ring_.next_, &sites);
  sites.next_->previous_ = &sites;
}

void MethodCache::empty() {
  entries_ = {};
  for (Sites* sites = ring_.next_; sites != &ring_; sites = sites->next_) sites->empty();
}

void MethodCache::forget_dead(const Tracer& tracer) {
  for (Entry& entry : entries_) {
    if (entry.klass == nullptr) continue;
    const bool is_live = tracer.is_marked(entry.klass) && tracer.is_marked(entry.selector) &&
                         (entry.method == nullptr || tracer.is_marked(entry.method));
    if (!is_live) entry = {};
  }
}

}  // namespace xeval::core
