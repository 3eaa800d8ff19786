#include "engine/names/name_table.hpp"

#include <algorithm>

#include "engine/library/unicode.hpp"
#include "engine/text/utf8.hpp"
#include "engine/vm/leaf.hpp"

namespace xeval::core::names {
namespace {

template <class Matches>
Binding* first_public(Entry& entry, const Matches& matches) {
  for (Binding& binding : entry.bindings) {
    if (binding.owner == nullptr && matches(binding)) return &binding;
  }
  return nullptr;
}

Binding* spelt(Entry& entry, std::string_view name) {
  return first_public(entry, [&](const Binding& binding) { return binding.spelling == name; });
}

/// Tells which bindings a site without case may mean: those that pass a test, and variables before
/// definitions.
auto meant_in(Entry& entry, NameTable::Test test) {
  const bool has_variable = first_public(entry, [&](const Binding& binding) {
                              return (binding.*test)() && !binding.is_definition();
                            }) != nullptr;
  return [=](const Binding& binding) {
    return binding.owner == nullptr && (binding.*test)() && !(has_variable && binding.is_definition());
  };
}

template <class Visit>
void for_each_name(const Entry& entry, std::size_t files, const Visit& visit) {
  for (const Binding& binding : entry.bindings) {
    if (binding.owner == nullptr && binding.has_value()) visit(std::string_view(binding.spelling));
  }
  for (const Entry::Published& item : entry.exports) {
    const bool is_gone = SessionCell::binding_of(*item.cell) != nullptr && item.cell->value.is_unset();
    if (item.file < files && !is_gone) visit(item.name->view());
  }
}

/// Visits the name, and each text that is one slip of an ASCII keyboard away from it.
template <class Visit>
void for_each_neighbour(const std::string& name, const Visit& visit) {
  visit(name);
  std::string text;
  for (std::size_t at = 0; at <= name.size(); ++at) {
    for (const char letter : std::string_view("abcdefghijklmnopqrstuvwxyz0123456789_")) {
      visit((text = name).insert(at, 1, letter));
      if (at < name.size()) visit((text = name).replace(at, 1, 1, letter));
    }
    if (at < name.size()) visit((text = name).erase(at, 1));
    if (at + 1 < name.size()) visit((text = name).replace(at, 2, {name[at + 1], name[at]}));
  }
}

}  // namespace

// FNV-1a over the folded code points, so that a lookup copies nothing.
std::size_t NameTable::FoldedHash::operator()(std::string_view name) const {
  std::uint64_t hash = 0xCBF29CE484222325;
  while (!name.empty()) {
    const auto byte = static_cast<unsigned char>(name.front());
    const utf8::Decoded next = byte < 0x80 ? utf8::Decoded{byte, 1} : utf8::decode(name);
    hash = (hash ^ unicode::fold(next.code)) * 0x100000001B3;
    name.remove_prefix(std::max(next.size, 1U));
  }
  return hash;
}

bool NameTable::FoldedEqual::operator()(std::string_view left, std::string_view right) const {
  return left == right || unicode::equal_folded(left, right);
}

NameTable::NameTable(Runtime& runtime)
    : Roots(runtime.heap),
      journal(*this),
      runtime_(runtime),
      entries_(runtime.heap),
      never_set_(runtime.cell()) {}

Entry* NameTable::find_entry(std::string_view name) {
  if (entries_.empty()) return nullptr;
  runtime_.work(name.size());
  const auto known = entries_.find(name);
  return known != entries_.end() ? &known->second : nullptr;
}

Entry& NameTable::entry(std::string_view name) {
  if (Entry* known = find_entry(name)) return *known;
  runtime_.work(name.size());
  return entries_.try_emplace(CountedString(name, runtime_.heap), runtime_.heap).first->second;
}

Binding* NameTable::find(std::string_view name, bool folds_case, Test test) {
  Entry* known = find_entry(name);
  if (known == nullptr) return nullptr;
  if (Binding* exact = spelt(*known, name); exact != nullptr && (exact->*test)()) return exact;
  return first_public(*known, [&](const Binding& binding) {
    runtime_.work(1);
    return (folds_case || !binding.has_case) && (binding.*test)();
  });
}

Binding* NameTable::find_only(std::string_view name, Test test) {
  Binding* found = find(name, true, test);
  if (found == nullptr) return nullptr;
  const auto is_meant = meant_in(found->entry, test);
  if (std::ranges::count_if(found->entry.bindings, is_meant) == 1)
    return first_public(found->entry, is_meant);

  std::vector<std::string_view> meanings;
  for (const Binding& binding : found->entry.bindings) {
    if (is_meant(binding)) meanings.emplace_back(binding.spelling);
  }
  throw Failure(errors::other, runtime_.string(ambiguity_message(name, meanings)));
}

Binding& NameTable::bind(std::string_view name) {
  Entry& known = entry(name);
  Binding* exact = spelt(known, name);
  Binding* loose = first_public(known, [&](const Binding& binding) {
    runtime_.work(1);
    return !binding.has_case && !binding.is_bound && binding.has_value();
  });
  if (loose != nullptr && (exact == nullptr || (!exact->is_bound && !exact->has_value()))) {
    if (exact != nullptr) exact->spelling = loose->spelling;
    loose->spelling = name;
    exact = loose;
  }
  if (exact == nullptr) exact = &known.bindings.emplace_front(runtime_.heap, known, name, nullptr);
  exact->has_case = true;
  return *exact;
}

// Code that tells cases apart may be waiting for this variable under a spelling of its own.
Binding& NameTable::bind_without_case(std::string_view name) {
  if (Binding* known = find_only(name)) return *known;
  Entry& known = entry(name);
  Binding* binding = spelt(known, name);
  if (binding == nullptr) binding = first_public(known, [](const Binding& other) { return other.is_bound; });
  if (binding == nullptr) binding = &known.bindings.emplace_front(runtime_.heap, known, name, nullptr);
  binding->has_case = false;
  return *binding;
}

Binding* NameTable::find_private(const CoreLanguage& owner, std::string_view name) {
  Entry* known = find_entry(name);
  if (known == nullptr) return nullptr;
  for (Binding& binding : known->bindings) {
    if (binding.owner == &owner && binding.spelling == name) return &binding;
  }
  return nullptr;
}

Binding& NameTable::bind_private(const CoreLanguage& owner, std::string_view name) {
  if (Binding* known = find_private(owner, name)) return *known;
  Entry& known = entry(name);
  return known.bindings.emplace_front(runtime_.heap, known, name, &owner);
}

void NameTable::forget_private(std::string_view name) {
  Entry* known = find_entry(name);
  if (known == nullptr) return;
  for (Binding& binding : known->bindings) {
    if (binding.owner == nullptr || (!binding.owner->folds_case && binding.spelling != name)) continue;
    binding.spelling.clear();
    std::erase_if(known->exports, [&](const Entry::Published& item) { return item.cell == binding.session; });
  }
}

Cell& NameTable::session_cell(Binding& binding) {
  if (binding.session == nullptr) {
    binding.session = runtime_.heap.make<SessionCell>(runtime_.classes.object, binding);
    binding.session->value = Value::unset();
  }
  return *binding.session;
}

Cell& NameTable::given_cell(Binding& binding) { return need(binding.given); }

// Taking a value away needs no memory, so the host can do it when the heap is full.
void NameTable::set(Binding& binding, Value session, Value given, bool is_read_only) {
  if (!session.is_unset()) session_cell(binding);
  if (!given.is_unset() || is_read_only) given_cell(binding);
  if (binding.session != nullptr) binding.session->value = session;
  if (binding.given != nullptr) binding.given->value = given;
  binding.is_read_only = is_read_only;
  journal.rebase(binding);
  update_views(binding.entry);
}

Cell& NameTable::view(std::string_view name, Cell* Entry::*which) {
  Entry& known = entry(name);
  Cell& cell = need(known.*which);
  known.has_views = true;
  update_views(known);
  return cell;
}

[[gnu::noinline]] void NameTable::update_views(Entry& entry) noexcept {
  const auto point = [&](Cell* view, Test test, bool sees_session) {
    if (view == nullptr) return;
    view->value = never_set_;
    const auto is_meant = meant_in(entry, test);
    for (const Binding& binding : entry.bindings) {
      if (!is_meant(binding)) continue;
      const Cell* cell = sees_session && binding.is_in_session() ? binding.session : binding.given;
      view->value = view->value.identical(never_set_) ? Value(cell) : Value::unset();
    }
  };
  point(entry.session_view, &Binding::has_value, true);
  point(entry.given_view, &Binding::is_given, false);
  point(entry.callee_view, &Binding::is_definition, false);
  if (entry.callee_view != nullptr && entry.callee_view->value.is_unset())
    entry.callee_view->value = never_set_;
  if (entry.gate != nullptr) entry.gate->value = Value::unset();
}

void NameTable::publish(const CoreLanguage& language, std::span<const Export> exports) {
  for (const Export& item : exports) {
    auto& known = entry(item.name).exports;
    if (!known.empty() && known.back().cell == item.cell) continue;
    known.push_back({runtime_.intern(item.name), item.cell, item.kind, language.folds_case, files_});
  }
  ++files_;
}

// A small table is searched whole. In a large one only the likeliest slips are looked up.
void NameTable::suggest(Suggestion& suggestion, std::size_t files) {
  constexpr std::size_t most_searched = 500;
  const auto consider = [&](const Entry& entry) {
    runtime_.work(1 + entry.exports.size());
    for_each_name(entry, files, [&](std::string_view name) { suggestion.consider(name); });
  };
  if (entries_.size() <= most_searched) {
    for (const auto& [key, entry] : entries_) consider(entry);
    return;
  }
  for_each_neighbour(std::string(suggestion.misspelt()), [&](std::string_view name) {
    if (const Entry* known = find_entry(name)) consider(*known);
  });
}

void NameTable::list(std::vector<std::string>& names) const {
  runtime_.work(entries_.size());
  for (const auto& [key, entry] : entries_) {
    for_each_name(entry, files_, [&](std::string_view name) { names.emplace_back(name); });
  }
}

Closure* NameTable::native(CoreLanguage& language, const Method& row) {
  for (const Native& known : natives_) {
    if (known.row == &row && known.function->routine->language == &language) return known.function;
  }
  return natives_.emplace_back(Native{&row, make_native(language, row)}).function;
}

void NameTable::trace(Tracer& tracer) const {
  tracer.mark(host.resolver, host.writer, never_set_);
  for (const Native& known : natives_) tracer.mark(known.function);
  journal.trace(tracer);
  for (const auto& [key, entry] : entries_) {
    const auto is_live = [](const Binding& binding) {
      return binding.has_value() && !binding.spelling.empty();
    };
    if (std::any_of(entry.bindings.begin(), entry.bindings.end(), is_live)) {
      for (const Binding& binding : entry.bindings) {
        if (binding.spelling.empty()) continue;
        tracer.mark(binding.session, binding.given);
        for (const Binding::Note& note : binding.notes) tracer.mark(note.value);
      }
    }
    // What the session has exported lasts as long as its binding.
    for (const Entry::Published& item : entry.exports) {
      tracer.mark(item.name, SessionCell::binding_of(*item.cell) == nullptr ? item.cell : nullptr);
    }
  }
}

void NameTable::forget_dead(const Tracer& tracer) {
  // Clears the cells that are dead, and tells whether all are.
  const auto forget = [&](auto*&... cells) {
    ((cells = cells != nullptr && tracer.is_marked(cells) ? cells : nullptr), ...);
    return ((cells == nullptr) && ...);
  };
  for (auto known = entries_.begin(); known != entries_.end();) {
    Entry& entry = known->second;
    std::erase_if(entry.exports, [&](const Entry::Published& item) { return !tracer.is_marked(item.cell); });
    entry.bindings.remove_if([&](Binding& binding) {
      for (Binding::Note& note : binding.notes) {
        if (note.value.is_object() && !tracer.is_marked(note.value.as_object())) note.value = Value::nil();
      }
      return forget(binding.session, binding.given, binding.gate);
    });
    const bool is_unused = forget(entry.session_view, entry.given_view, entry.callee_view, entry.gate);
    known = is_unused && entry.bindings.empty() && entry.exports.empty() ? entries_.erase(known) : ++known;
  }
}

}  // namespace xeval::core::names
