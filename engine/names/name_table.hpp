// Every top-level name that is not a unit's own.
//
// A unit is one compiled text. A name that it reads is sought in four places, in this order:
//
//     its variables   Its own, or else the session's. The session is all the units that continue one another,
//                     as the entries at a prompt do, in whatever language.
//     the host's      What the host has set or defined.
//     exports         What loaded files show to later units.
//     the resolver    A function of the host's, which is asked for all the rest.
//
// Each value is in a Cell that compiled code holds, so a run looks nothing up, and a name may get its value
// after the code was compiled. The table holds a cell only while it has a value. An entry goes with the last
// of its cells, so a name that has no value and that no code mentions costs nothing.
//
// Lowerings use session.hpp and outer_names.hpp.

#pragma once

#include <forward_list>
#include <functional>
#include <unordered_map>

#include "engine/names/journal.hpp"
#include "engine/names/suggestion.hpp"

namespace xeval::core::names {

class FreeNames;
struct Entry;

inline Value value_in(const Cell* cell) { return cell != nullptr ? cell->value : Value::unset(); }

/// One spelling of a name. Each of its cells is null until something needs it.
struct Binding {
  /// What a language knows about the variable.
  struct Note {
    const CoreLanguage* language;
    Value value;
  };

  Binding(Heap& heap, Entry& entry, std::string_view spelling, const CoreLanguage* owner)
      : entry(entry), spelling(spelling, heap), owner(owner), notes(heap) {}

  bool is_in_session() const { return !value_in(session).is_unset(); }
  bool is_given() const { return is_read_only || !value_in(given).is_unset(); }
  bool has_value() const { return is_in_session() || is_given(); }

  /// A function or a class of the host's, as opposed to a variable.
  bool is_definition() const { return !is_read_only && !is_in_session() && is_given(); }

  Entry& entry;
  CountedString spelling;     ///< Empty for a private binding that later units are not to find.
  const CoreLanguage* owner;  ///< Null unless it is private to one language.
  Cell* session = nullptr;
  Cell* given = nullptr;  ///< The host's value, which no script changes.
  Cell* gate = nullptr;   ///< Holds `session` while code may store there directly (see journal.hpp).
  CountedVector<Note> notes;
  std::size_t last_change = 0;  ///< Its latest place in the journal, counted from 1.
  bool has_case = true;         ///< False if a language without case made it, so that any spelling matches.
  bool is_bound = false;        ///< Whether code that tells cases apart was compiled against it.
  bool is_read_only = false;    ///< Then an unset `given` means that the resolver makes a copy.
};

/// A cell of the session. Its `count` tells it from a plain one, so that languages need hold only Cells.
struct SessionCell : Cell {
  explicit SessionCell(Binding& binding) : binding(&binding) { count = 1; }

  static Binding* binding_of(const Cell& cell) {
    return cell.count != 0 ? static_cast<const SessionCell&>(cell).binding : nullptr;
  }

  Binding* binding;
};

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

/// All that goes by one name, in any case.
struct Entry {
  struct Published {
    String* name;
    Cell* cell;
    Export::Kind kind;
    bool folds_case;
    std::size_t file;
  };

  explicit Entry(Heap& heap) : bindings(heap), exports(heap) {}

  std::forward_list<Binding, CountedAllocator<Binding>> bindings;
  CountedVector<Published> exports;  ///< The oldest first.

  // Code without case cannot know which spelling it will mean, so it goes through these. Each holds the cell
  // of the one binding that has a value, and is unset while the name is ambiguous. A definition
  // beside a variable, as `Order` beside `order`, is no ambiguity: the third view shows it to calls alone.
  Cell* session_view = nullptr;
  Cell* given_view = nullptr;
  Cell* callee_view = nullptr;
  Cell* gate = nullptr;
  bool has_views = false;  ///< Whether any of those four was ever made.
};

/// What may become of a name that nothing defines when it is compiled.
enum class Unknown : std::uint8_t {
  stays,       ///< Nothing, so no code looks for it.
  may_come,    ///< Code looks for it, but a language that refuses unknown names still does.
  is_allowed,  ///< No language refuses it.
};

/// The host's part in names that it has not set.
struct HostHooks {
  bool allows_unknown() const { return unknown == Unknown::is_allowed || resolves != nullptr; }
  bool supplies(std::string_view name) const { return resolves && resolves(name); }

  Unknown unknown = Unknown::stays;

  /// Takes a name, and answers a Cell with its value or an unset one. It is needed unless unknown names stay.
  Closure* resolver = nullptr;

  /// Whether the resolver has a value for a name now. Empty if the host has no storage of its own.
  std::function<bool(std::string_view)> resolves;

  /// Takes a name and a value to put in that storage. It may be null.
  Closure* writer = nullptr;
};

class NameTable : public Roots {
 public:
  using Test = bool (Binding::*)() const;

  explicit NameTable(Runtime& runtime);

  static NameTable& of(Runtime& runtime) { return runtime.service<NameTable>(); }

  Entry* find_entry(std::string_view name);
  Entry& entry(std::string_view name);

  /// A public binding that matches the name and passes the test, the very spelling first; or null.
  Binding* find(std::string_view name, bool folds_case, Test test = &Binding::has_value);

  /// The same for a site without case, which fails if there are two.
  Binding* find_only(std::string_view name, Test test = &Binding::has_value);

  /// The binding of this spelling. One that a language without case made takes the spelling on.
  Binding& bind(std::string_view name);

  /// The binding that a site without case assigns.
  Binding& bind_without_case(std::string_view name);

  Binding* find_private(const CoreLanguage& owner, std::string_view name);
  Binding& bind_private(const CoreLanguage& owner, std::string_view name);

  /// Hides from later units what languages hold privately under a name.
  void forget_private(std::string_view name);

  Cell& session_cell(Binding& binding);
  Cell& given_cell(Binding& binding);

  /// Makes one of the cells above on first use.
  Cell& need(Cell*& cell) { return *(cell != nullptr ? cell : cell = runtime_.cell()); }

  /// Sets both values for the host, which no undoing reverts. Either may be unset.
  void set(Binding& binding, Value session, Value given, bool is_read_only = false);

  /// One of the views of a name, up to date.
  Cell& view(std::string_view name, Cell* Entry::*which);

  /// Points an entry's views at the right cells, after a binding has got or lost its value.
  void update_views(Entry& entry) noexcept;

  /// Adds the exports of one file, which hide those of earlier files.
  void publish(const CoreLanguage& language, std::span<const Export> exports);
  std::size_t files() const { return files_; }

  /// These take the public names that have values, and the exports of the first `files` files. A suggestion
  /// takes the same time however many there are.
  void suggest(Suggestion& suggestion, std::size_t files = SIZE_MAX);
  void list(std::vector<std::string>& names) const;

  /// A native of the language's, which is made once.
  Closure* native(CoreLanguage& language, const Method& row);

  HostHooks host;
  Journal journal;

  // Where the compilation in progress reports to. Either may be null.
  FreeNames* free_names = nullptr;
  OwnVariables* own_variables = nullptr;

 private:
  struct FoldedHash {
    using is_transparent = void;
    std::size_t operator()(std::string_view name) const;
  };
  struct FoldedEqual {
    using is_transparent = void;
    bool operator()(std::string_view left, std::string_view right) const;
  };
  struct Native {
    const Method* row;
    Closure* function;
  };

  void trace(Tracer& tracer) const override;
  void forget_dead(const Tracer& tracer) override;

  Runtime& runtime_;
  std::unordered_map<CountedString, Entry, FoldedHash, FoldedEqual,
                     CountedAllocator<std::pair<const CountedString, Entry>>>
      entries_;
  Cell* never_set_;  // What a view holds while no binding has a value.
  std::vector<Native> natives_;
  std::size_t files_ = 0;
};

}  // namespace xeval::core::names
