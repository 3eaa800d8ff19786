#include "engine/interop/kept.hpp"

#include "engine/library/unicode.hpp"

namespace xeval::core::interop {
namespace {

struct KeptName : Payload {
  KeptName(String* name, Cell* cell, bool has_case) : name(name), cell(cell), has_case(has_case) {}

  bool is_set() const { return !cell->value.is_unset(); }
  void trace(Tracer& tracer) const { tracer.mark(name, cell, next); }

  String* name;
  Cell* cell;
  bool has_case;             // Not until a language that tells cases apart has spelt it.
  KeptName* next = nullptr;  // Another that differs only in case.
};

struct Owner {
  const Language* language;
  Table* cells;
  Vocabulary vocabulary = nullptr;
};

class Keeper : public Roots {
 public:
  explicit Keeper(Runtime& runtime) : Roots(runtime.heap), runtime_(runtime), names_(runtime.table()) {}

  /// Of several that match, one with a value goes before one without, and then the very spelling first.
  KeptName* find(std::string_view name, bool folds_case) const {
    const Table::Entry* first = names_->empty() ? nullptr : names_->find(key_of(name));
    const auto rank = [&](const KeptName& kept) {
      return std::pair(kept.is_set(), kept.name->view() == name);
    };
    KeptName* best = nullptr;
    for (auto* kept = first != nullptr ? first->value.to<KeptName>() : nullptr; kept != nullptr;
         kept = kept->next) {
      runtime_.work(name.size());
      const bool matches = folds_case || !kept->has_case || kept->name->view() == name;
      if (matches && (best == nullptr || rank(*kept) > rank(*best))) best = kept;
    }
    return best;
  }

  Cell& cell(std::string_view name, bool folds_case) {
    KeptName* kept = find(name, folds_case);
    if (kept == nullptr) return add(name, !folds_case);
    if (!folds_case && !std::exchange(kept->has_case, true)) kept->name = runtime_.string(name);
    return *kept->cell;
  }

  std::vector<std::string_view> names() const {
    std::vector<std::string_view> names;
    runtime_.work(names_->size());
    for (const Table::Entry& first : names_->entries()) {
      for (const auto* kept = first.value.to<KeptName>(); kept != nullptr; kept = kept->next) {
        if (kept->is_set()) names.push_back(kept->name->view());
      }
    }
    return names;
  }

  void for_each(const std::function<void(Cell&)>& visit) const {
    for (const Table::Entry& first : names_->entries()) {
      for (auto* kept = first.value.to<KeptName>(); kept != nullptr; kept = kept->next) visit(*kept->cell);
    }
  }

  void forget_private(std::string_view name) const {
    for (const Owner& owner : owners_) {
      const Table::Entry* known =
          owner.cells->find(owner.language->folds_case ? key_of(name) : runtime_.string(name));
      if (known != nullptr && known->value.as<Cell>().value.is<Closure>()) owner.cells->remove(known->key);
    }
  }

  Owner& owner(const Language& language) {
    for (Owner& known : owners_) {
      if (known.language == &language) return known;
    }
    return owners_.emplace_back(Owner{&language, runtime_.table()});
  }

 private:
  String* key_of(std::string_view name) const { return runtime_.string(unicode::fold(name)); }

  Cell& add(std::string_view name, bool has_case) {
    auto* kept = runtime_.heap.make<KeptName>(runtime_.classes.object, runtime_.string(name), runtime_.cell(),
                                              has_case);
    String* key = key_of(name);
    if (const Table::Entry* first = names_->find(key)) kept->next = first->value.to<KeptName>();
    names_->set(runtime_.heap, key, kept);
    return *kept->cell;
  }

  void trace(Tracer& tracer) const override {
    tracer.mark(names_);
    for (const Owner& owner : owners_) tracer.mark(owner.cells);
  }

  Runtime& runtime_;
  Table* names_;  // From a folded name to the first of its KeptNames.
  std::vector<Owner> owners_;
};

Cell* cell_if_set(const KeptName* kept) { return kept != nullptr && kept->is_set() ? kept->cell : nullptr; }

Owner& owner_for(Language& language) { return language.runtime().service<Keeper>().owner(language); }

}  // namespace

Cell& kept_cell(Language& site, std::string_view name) {
  return site.runtime().service<Keeper>().cell(name, site.folds_case);
}

Cell* find_kept(const Language& site, std::string_view name) {
  return cell_if_set(site.runtime().service<Keeper>().find(name, site.folds_case));
}

Cell* find_kept(Runtime& runtime, std::string_view name) {
  return cell_if_set(runtime.service<Keeper>().find(name, false));
}

void for_each_kept(Runtime& runtime, const std::function<void(Cell&)>& visit) {
  runtime.service<Keeper>().for_each(visit);
}

void forget_private(Runtime& runtime, std::string_view name) {
  runtime.service<Keeper>().forget_private(name);
}

std::vector<std::string_view> kept_names(Runtime& runtime) { return runtime.service<Keeper>().names(); }

Cell& private_cell(Language& owner, std::string_view key) {
  Runtime& runtime = owner.runtime();
  Table& cells = *owner_for(owner).cells;
  String* text = runtime.string(key);
  if (const Table::Entry* known = cells.find(text)) return known->value.as<Cell>();
  Cell* cell = runtime.cell();
  cells.append(runtime.heap, text, cell);
  return *cell;
}

Cell* find_private(Language& owner, std::string_view key) {
  const Table::Entry* known = owner_for(owner).cells->find(owner.runtime().string(key));
  return known != nullptr && !known->value.as<Cell>().value.is_unset() ? &known->value.as<Cell>() : nullptr;
}

void set_vocabulary(Language& language, Vocabulary vocabulary) {
  owner_for(language).vocabulary = vocabulary;
}

void list_names(Language& language, std::vector<std::string>& names) {
  for (const std::string_view name : kept_names(language.runtime())) names.emplace_back(name);
  for (const std::string_view name : published_names(language.runtime())) names.emplace_back(name);
  if (const Vocabulary vocabulary = owner_for(language).vocabulary) vocabulary(language, names);
}

}  // namespace xeval::core::interop
