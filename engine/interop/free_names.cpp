#include "engine/interop/free_names.hpp"

#include <algorithm>

#include "engine/interop/host_names.hpp"
#include "engine/library/unicode.hpp"
#include "engine/tree/tree_data.hpp"

namespace xeval::core::interop {
namespace {

struct Listening : Roots {
  explicit Listening(Runtime& runtime) : Roots(runtime.heap) {}
  void trace(Tracer& /*tracer*/) const override {}

  FreeNames* listener = nullptr;
};

}  // namespace

FreeNames::FreeNames(Runtime& runtime, const Source& source)
    : runtime_(runtime), source_(source), charge_(runtime.heap, 0) {
  runtime.service<Listening>().listener = this;
}

FreeNames::~FreeNames() { runtime_.service<Listening>().listener = nullptr; }

FreeNames::Mentions* FreeNames::mentions_of(const Tree& tree, std::string_view name) {
  FreeNames* self = tree.runtime().service<Listening>().listener;
  if (self == nullptr || tree.data().source.get() != &self->source_) return nullptr;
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

void note_assignment(const Tree& tree, Position at, std::string_view name) {
  HostNames::of(tree.runtime()).check_assignment(tree, at, name);
  FreeNames::note_store(tree, name);
}

}  // namespace xeval::core::interop
