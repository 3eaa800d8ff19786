// The names that a host gives to all scripts: its variables and functions, and a resolver for the rest.
//
// Lowerings reach them through LoadedNames. Compiled code reads a name's cell, which may be unset, so the
// host can set a name before or after compiling. A cell that is unset lasts only as long as some code reads
// it.

#pragma once

#include <functional>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "engine/tree/tree.hpp"

namespace xeval::core::interop {

class HostNames : public Roots {
 public:
  /// What may become of a name that nothing defines when it is compiled.
  enum class Unknown : std::uint8_t {
    stays,       ///< Nothing, so no code looks for it.
    may_come,    ///< Code looks for it, but a language that refuses unknown names still does.
    is_allowed,  ///< No language refuses it.
  };

  explicit HostNames(Runtime& runtime) : Roots(runtime.heap), runtime_(runtime) {}
  ~HostNames() override;

  static HostNames& of(Runtime& runtime) { return runtime.service<HostNames>(); }

  // For the host

  /// An unset value takes the name away, unless it is read-only: then a read asks `resolver`.
  void set(std::string_view name, Value value, bool is_read_only = false);

  /// The value under this very spelling, or unset.
  Value get(std::string_view name) const;
  std::vector<std::string_view> names() const;

  /// The cell of sites that tell cases apart, and that of the others.
  std::array<Cell*, 2> cells_of(std::string_view name);

  Unknown unknown = Unknown::stays;

  /// Takes a name, and answers a Cell with its value or an unset one. It is needed unless unknown names stay.
  Closure* resolver = nullptr;

  /// Whether the resolver has a value for a name now. Empty if the host has no storage of its own.
  std::function<bool(std::string_view)> resolves;

  /// Takes a name and a value to put in that storage. It may be null.
  Closure* writer = nullptr;

  // For lowerings

  /// Whether the host has given the name, which then hides one of the language's library.
  bool gives(const Language& site, std::string_view name) const;
  bool gives_function(const Language& site, std::string_view name) const;

  bool allows_unknown() const { return unknown == Unknown::is_allowed || resolves != nullptr; }

  /// Code for a name that a language's library has, and that the host may hide even after compiling.
  Node read_before(Tree& tree, Position at, std::string_view name, Node library);

  /// Code that gives the host's value for a name, or else evaluates `otherwise`.
  Node read(Tree& tree, Position at, std::string_view name, Node otherwise);

  /// The same for a name that the host does not set but resolves.
  Node resolve(Tree& tree, Position at, std::string_view name, Node otherwise);

  /// Throws a Rejection if the name is read-only.
  void check_assignment(const Tree& tree, Position at, std::string_view name) const;

 private:
  struct Entry {
    bool is_given() const { return is_read_only || !cell->value.is_unset(); }

    Cell* cell;
    bool is_read_only = false;
  };
  using Entries = std::unordered_map<std::string, Entry>;

  Entry& open(Entries& entries, std::string key);
  const Entry* find(const Language& site, std::string_view name) const;
  void trace(Tracer& tracer) const override;
  void forget_dead(const Tracer& tracer) override;

  Runtime& runtime_;
  Entries exact_;
  Entries folded_;  // For sites that ignore case. Of several spellings, the last that was set.
  std::size_t charged_ = 0;
};

}  // namespace xeval::core::interop
