#include "engine/interop/host_names.hpp"

#include <fmt/core.h>

#include "engine/interop/free_names.hpp"
#include "engine/library/unicode.hpp"
#include "engine/text/diagnostic.hpp"
#include "engine/tree/tree_data.hpp"

namespace xeval::core::interop {
namespace {

std::size_t cost_of(const std::string& key) { return 96 + key.size(); }

}  // namespace

HostNames::~HostNames() { runtime_.heap.refund(charged_); }

HostNames::Entry& HostNames::open(Entries& entries, std::string key) {
  if (const auto known = entries.find(key); known != entries.end()) return known->second;
  Cell* cell = runtime_.cell();
  runtime_.heap.charge(cost_of(key));
  charged_ += cost_of(key);
  return entries.emplace(std::move(key), Entry{cell}).first->second;
}

void HostNames::set(std::string_view name, Value value, bool is_read_only) {
  Entry& exact = open(exact_, std::string(name));
  Entry& folded = open(folded_, unicode::fold(name));
  exact.cell->value = folded.cell->value = value;
  exact.is_read_only = folded.is_read_only = is_read_only;
}

Value HostNames::get(std::string_view name) const {
  const auto known = exact_.find(std::string(name));
  return known != exact_.end() ? known->second.cell->value : Value::unset();
}

std::array<Cell*, 2> HostNames::cells_of(std::string_view name) {
  return {open(exact_, std::string(name)).cell, open(folded_, unicode::fold(name)).cell};
}

std::vector<std::string_view> HostNames::names() const {
  std::vector<std::string_view> names;
  for (const auto& [name, entry] : exact_) {
    if (entry.is_given()) names.push_back(name);
  }
  return names;
}

const HostNames::Entry* HostNames::find(const Language& site, std::string_view name) const {
  if (exact_.empty()) return nullptr;
  const Entries& entries = site.folds_case ? folded_ : exact_;
  const auto known = entries.find(site.folds_case ? unicode::fold(name) : std::string(name));
  return known != entries.end() && known->second.is_given() ? &known->second : nullptr;
}

bool HostNames::gives(const Language& site, std::string_view name) const {
  return find(site, name) != nullptr;
}

bool HostNames::gives_function(const Language& site, std::string_view name) const {
  const Entry* entry = find(site, name);
  return entry != nullptr && entry->cell->value.is<Closure>();
}

Node HostNames::read(Tree& tree, Position at, std::string_view name, Node otherwise) {
  const Language& site = tree.language();
  if (unknown == Unknown::stays && !gives(site, name)) return otherwise;
  const Entry& entry = site.folds_case ? open(folded_, unicode::fold(name)) : open(exact_, std::string(name));
  return tree.get_cell(tree.constant(entry.cell),
                       entry.is_read_only ? resolve(tree, at, name, otherwise) : otherwise);
}

Node HostNames::read_before(Tree& tree, Position at, std::string_view name, Node library) {
  const bool is_given = gives(tree.language(), name);
  if (is_given) FreeNames::note_read(tree, at, name);
  return is_given || unknown == Unknown::is_allowed ? read(tree, at, name, library) : library;
}

Node HostNames::resolve(Tree& tree, Position at, std::string_view name, Node otherwise) {
  return tree.get_cell(tree.call(at, tree.constant(resolver), {tree.constant(runtime_.intern(name))}),
                       otherwise);
}

void HostNames::check_assignment(const Tree& tree, Position at, std::string_view name) const {
  const Entry* entry = find(tree.language(), name);
  if (entry == nullptr || !entry->is_read_only) return;
  reject(*tree.data().source, at, fmt::format("'{}' is read-only, and cannot be assigned", name));
}

void HostNames::trace(Tracer& tracer) const {
  tracer.mark(resolver, writer);
  for (const Entries* entries : {&exact_, &folded_}) {
    for (const auto& [name, entry] : *entries) {
      if (entry.is_given()) tracer.mark(entry.cell);
    }
  }
}

void HostNames::forget_dead(const Tracer& tracer) {
  for (Entries* entries : {&exact_, &folded_}) {
    std::erase_if(*entries, [&](const auto& item) {
      if (tracer.is_marked(item.second.cell)) return false;
      runtime_.heap.refund(cost_of(item.first));
      charged_ -= cost_of(item.first);
      return true;
    });
  }
}

}  // namespace xeval::core::interop
