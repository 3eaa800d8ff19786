#include "engine/interop/exports.hpp"

#include "engine/interop/contract.hpp"
#include "engine/interop/free_names.hpp"
#include "engine/interop/host_names.hpp"
#include "engine/interop/kept.hpp"
#include "engine/interop/spelling.hpp"
#include "engine/library/unicode.hpp"

namespace xeval::core::interop {
namespace {

struct Published {
  const Published* earlier() const { return back == 0 ? nullptr : this - back; }

  String* name;
  Cell* cell;
  std::size_t back;  // How far back the last export with the same folded name lies; zero if there is none.
  std::uint32_t file;
  Export::Kind kind;
  bool folds_case;
};

/// What a name means: the exports that match it in the latest file that has any.
struct Meaning {
  const Published* chosen = nullptr;
  Spellings spellings;
};

class Registry : public Roots {
 public:
  explicit Registry(Runtime& runtime)
      : Roots(runtime.heap), runtime_(runtime), exports_(runtime.heap), latest_(runtime.table()) {}

  std::uint32_t files() const { return files_; }
  std::span<const Published> exports() const { return exports_; }

  void add_file(const Language& language, std::span<const Export> exports) {
    for (const Export& item : exports) {
      runtime_.work(item.name.size());
      String* key = runtime_.string(unicode::fold(item.name));
      const Published* earlier = latest(*key);
      const std::size_t position = exports_.size();
      const std::size_t back = earlier == nullptr ? 0 : position - (earlier - exports_.data());
      exports_.push_back(
          {runtime_.intern(item.name), item.cell, back, files_, item.kind, language.folds_case});
      latest_->set(runtime_.heap, key, Value::integer(static_cast<std::int64_t>(position)));
    }
    ++files_;
  }

  /// Looks only in the first `files` files.
  Meaning find(const Language& site, std::string_view name, Use use, std::uint32_t files) const {
    Meaning meaning{nullptr, Spellings(name, true)};
    for (const Published* item = latest(*runtime_.string(unicode::fold(name))); item != nullptr;
         item = item->earlier()) {
      runtime_.work(1);
      if (meaning.chosen != nullptr && item->file != meaning.chosen->file) break;
      const bool matches = site.folds_case || item->folds_case || item->name->view() == name;
      if (item->file >= files || !matches) continue;

      const bool is_first = meaning.chosen == nullptr;
      if (!is_first && suits(*meaning.chosen, use) && !suits(*item, use)) continue;
      if (is_first || suits(*meaning.chosen, use) != suits(*item, use))
        meaning = {item, Spellings(name, true)};
      meaning.spellings.add(item->name->view());
    }
    return meaning;
  }

 private:
  static bool suits(const Published& item, Use use) {
    return (item.kind == Export::Kind::definition) == (use == Use::call);
  }

  const Published* latest(const String& folded_name) const {
    const Table::Entry* entry = latest_->find(&folded_name);
    return entry == nullptr ? nullptr : &exports_[static_cast<std::size_t>(entry->value.as_int())];
  }

  void trace(Tracer& tracer) const override {
    tracer.mark(latest_);
    for (const Published& item : exports_) tracer.mark(item.name, item.cell);
  }

  Runtime& runtime_;
  CountedVector<Published> exports_;
  Table* latest_;  // From a folded name to the position of its last export.
  std::uint32_t files_ = 0;
};

Node read_computed(Tree& tree, Position at, Cell* cell, Node if_unset) {
  return tree.with(tree.get_cell(tree.constant(cell), tree.nil()), [&](Node function) {
    return tree.choose(at, tree.has_tag(function, tag_set(Tag::nil)), if_unset ? if_unset : tree.nil(),
                       tree.call(at, function));
  });
}

}  // namespace

void publish(Language& language, std::span<const Export> exports) {
  language.runtime().service<Registry>().add_file(language, exports);
}

std::vector<std::string_view> published_names(Runtime& runtime) {
  std::vector<std::string_view> names = HostNames::of(runtime).names();
  for (const Published& item : runtime.service<Registry>().exports()) names.push_back(item.name->view());
  return names;
}

std::optional<Export> find_export(const Language& site, std::string_view name) {
  const auto& registry = site.runtime().service<Registry>();
  const Published* chosen = registry.find(site, name, Use::value, registry.files()).chosen;
  if (chosen == nullptr) return {};
  return Export{chosen->name->view(), chosen->cell, chosen->kind};
}

LoadedNames::LoadedNames(Runtime& runtime)
    : runtime_(&runtime), files_(runtime.service<Registry>().files()) {}

bool LoadedNames::has(const Language& site, std::string_view name) const {
  if (HostNames::of(*runtime_).gives(site, name)) return true;
  return !empty() && runtime_->service<Registry>().find(site, name, Use::value, files_).chosen != nullptr;
}

bool LoadedNames::may_have(const Language& site, std::string_view name) const {
  return HostNames::of(*runtime_).allows_unknown() || has(site, name);
}

Node LoadedNames::read(Tree& tree, Position at, std::string_view name, Node if_unset, Use use) const {
  FreeNames::note_read(tree, at, name);
  if (use == Use::call) FreeNames::note_call(tree, name);
  HostNames& host = HostNames::of(*runtime_);
  if (host.resolves || host.unknown == HostNames::Unknown::is_allowed)
    if_unset = host.resolve(tree, at, name, if_unset);
  return host.read(tree, at, name, read_export(tree, at, name, if_unset, use));
}

Node LoadedNames::read_export(Tree& tree, Position at, std::string_view name, Node if_unset, Use use) const {
  if (empty()) return if_unset;
  const Meaning meaning = runtime_->service<Registry>().find(tree.language(), name, use, files_);
  if (meaning.chosen == nullptr) return if_unset;
  if (meaning.spellings.is_ambiguous()) {
    return tree.fail(at, errors::ambiguous, {tree.constant(runtime_->string(meaning.spellings.complaint()))});
  }
  Cell* cell = meaning.chosen->cell;
  if (meaning.chosen->kind == Export::Kind::computed) return read_computed(tree, at, cell, if_unset);
  return tree.get_cell(tree.constant(cell), if_unset);
}

void LoadedNames::suggest(Suggestion& suggestion) const {
  for (const std::string_view name : HostNames::of(*runtime_).names()) suggestion.consider(name);
  for (const std::string_view name : kept_names(*runtime_)) suggestion.consider(name);
  for (const Published& item : runtime_->service<Registry>().exports()) {
    if (item.file < files_) suggestion.consider(item.name->view());
  }
}

}  // namespace xeval::core::interop
