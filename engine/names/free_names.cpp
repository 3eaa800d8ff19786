#include "engine/names/free_names.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "engine/library/unicode.hpp"
#include "engine/names/name_table.hpp"
#include "engine/text/diagnostic.hpp"
#include "engine/tree/tree_data.hpp"

namespace xeval::core::names {

FreeNames::FreeNames(Runtime& runtime, const Source& source)
    : runtime_(runtime), source_(source), charge_(runtime.heap, 0) {
  NameTable::of(runtime).free_names = this;
}

FreeNames::~FreeNames() { NameTable::of(runtime_).free_names = nullptr; }

FreeNames::Mentions* FreeNames::mentions_of(const Tree& tree, std::string_view name) {
  FreeNames* self = NameTable::of(tree.runtime()).free_names;
  if (self == nullptr || tree.data().source.get() != &self->source_) return nullptr;
  tree.runtime().work(name.size());
  const auto [entry, is_new] =
      self->names_.try_emplace(tree.language().folds_case ? unicode::fold(name) : std::string(name));
  if (is_new) {
    self->charge_.add(2 * (sizeof(Mentions) + name.size()));
    entry->second.spelling = name;
  }
  return &entry->second;
}

void FreeNames::note_read(const Tree& tree, Position at, std::string_view name) {
  Mentions* mentions = mentions_of(tree, name);
  if (mentions == nullptr || mentions->is_stored) return;
  ++mentions->reads;
  mentions->is_read = true;
  mentions->is_read_first |= tree.data().open_functions.size() <= 1;
  mentions->first = std::min(mentions->first, at.offset);
}

void FreeNames::note_call(const Tree& tree, std::string_view name) {
  if (Mentions* mentions = mentions_of(tree, name); mentions != nullptr && !mentions->is_stored) {
    --mentions->reads;
    ++mentions->calls;
  }
}

void FreeNames::note_store(const Tree& tree, std::string_view name) {
  if (Mentions* mentions = mentions_of(tree, name)) mentions->is_stored = true;
}

std::vector<std::string> FreeNames::list(std::int64_t Mentions::*count) const {
  std::vector<std::pair<std::uint32_t, std::string_view>> found;
  for (const auto& [key, mentions] : names_) {
    const bool is_free = mentions.is_read && (!mentions.is_stored || mentions.is_read_first);
    if (is_free && mentions.*count > 0) found.emplace_back(mentions.first, mentions.spelling);
  }
  std::sort(found.begin(), found.end());
  std::vector<std::string> names;
  names.reserve(found.size());
  for (const auto& [first, name] : found) names.emplace_back(name);
  return names;
}

void check_assignment(const Tree& tree, Position at, std::string_view name) {
  const Binding* given =
      NameTable::of(tree.runtime()).find(name, tree.language().folds_case, &Binding::is_given);
  if (given == nullptr || !given->is_read_only) return;
  reject(*tree.data().source, at, fmt::format("'{}' is read-only, and cannot be assigned", name));
}

void note_assignment(const Tree& tree, Position at, std::string_view name) {
  check_assignment(tree, at, name);
  FreeNames::note_store(tree, name);
}

}  // namespace xeval::core::names
