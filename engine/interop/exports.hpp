// The top-level names that loaded files show to the files after them.
//
//     const LoadedNames loaded(runtime);                     // Before lowering a unit.
//     Node node = loaded.read(tree, at, name, tree.nil());   // Last in the lookup of a name.
//     if (!unit.is_main) publish(*this, exports);            // Once the unit has compiled.
//
// All is settled while compiling, so a loaded name costs a run no more than a global does.

#pragma once

#include "engine/text/diagnostic.hpp"
#include "engine/tree/tree.hpp"

namespace xeval::core::interop {

struct Export {
  enum class Kind : std::uint8_t {
    variable,    ///< The cell holds its value, or is unset.
    computed,    ///< The cell holds a function without parameters, which each read calls.
    definition,  ///< As a variable, but if its file has both under one name, only calls find this one.
  };

  std::string_view name;
  Cell* cell;
  Kind kind = Kind::variable;
};

/// Adds the exports of one file, which hide those of earlier files. The names are copied, the cells kept.
void publish(Language& language, std::span<const Export> exports);

/// The export that a name means to `site` now, if there is one.
std::optional<Export> find_export(const Language& site, std::string_view name);

/// Whether a name stands where it is called.
enum class Use : std::uint8_t { value, call };

/// The exports of the files that had been published when this was made. Code that is compiled later on
/// behalf of a file uses a copy of that file's. The host's names come before them, and its resolver after.
class LoadedNames {
 public:
  explicit LoadedNames(Runtime& runtime);

  bool empty() const { return files_ == 0; }

  /// Whether `site` finds anything under this name, be it ambiguous.
  bool has(const Language& site, std::string_view name) const;

  /// The same, or else whether the host may yet supply it.
  bool may_have(const Language& site, std::string_view name) const;

  /// Code that gives the name's present value, or evaluates `if_unset` if its file has not set it; for an
  /// ambiguous name, code that fails. If nothing can supply the name, this is `if_unset` itself.
  Node read(Tree& tree, Position at, std::string_view name, Node if_unset, Use use = Use::value) const;

  void suggest(Suggestion& suggestion) const;

 private:
  Node read_export(Tree& tree, Position at, std::string_view name, Node if_unset, Use use) const;

  Runtime* runtime_;
  std::uint32_t files_;
};

}  // namespace xeval::core::interop
