// Symbols: the names in a program, which are also values. There is one for each spelling.

#pragma once

#include <algorithm>
#include <optional>
#include <unordered_map>

#include "engine/object/runtime.hpp"

namespace xeval::core::gura {

inline bool is_among(std::span<const std::string_view> names, std::string_view name) {
  return std::ranges::find(names, name) != names.end();
}

/// The enumerator with this name, given the names in the order of the enumeration.
template <class Enum>
std::optional<Enum> enumerator_named(std::span<const std::string_view> names, std::string_view name) {
  const auto found = std::ranges::find(names, name);
  return found != names.end() ? std::optional(static_cast<Enum>(found - names.begin())) : std::nullopt;
}

/// The names that mean something to the reader or the lowering, unless the program rebinds them.
enum class Word : std::uint8_t {
  none,
  // Control
  if_word,
  elsif_word,
  else_word,
  try_word,
  catch_word,
  finally_word,
  switch_word,
  case_word,
  default_word,
  repeat,
  while_word,
  for_word,
  cross,
  break_word,
  continue_word,
  return_word,
  // Makers
  function,
  dict,
  list_of,
  class_word,
  struct_word,
  module_word,
  import_word,
  public_word,
  // Scope
  scope,
  local,
  undef,
  locals,
  outers,
  isdefined,
  typename_word,
  this_word,
  super,
  argument,
  // Constants
  nil,
  true_word,
  false_word,
  // Others
  range,
  // These run code in the scope of their caller.
  eval,
  embed,
  tofunction,
};

Word word_spelled(std::string_view name);

constexpr bool is_loop(Word word) { return word >= Word::repeat && word <= Word::cross; }
constexpr bool is_signal(Word word) { return word >= Word::break_word && word <= Word::return_word; }
constexpr bool is_control(Word word) { return word >= Word::if_word && word <= Word::return_word; }

constexpr bool is_trailer(Word word) {
  return word == Word::elsif_word || word == Word::else_word || word == Word::catch_word ||
         word == Word::finally_word;
}

struct Symbol : Payload {
  Symbol(String* name, std::size_t order) : name(name), order(order), word(word_spelled(name->view())) {}

  std::string_view text() const { return name->view(); }
  Cell& quoting_cell(Runtime& runtime) {
    return *(quoting != nullptr ? quoting : quoting = runtime.cell({}));
  }
  Cell& library_cell(Runtime& runtime) { return *(library != nullptr ? library : library = runtime.cell()); }
  void trace(Tracer& tracer) const { tracer.mark(name, selector, library, quoting, in_session); }

  String* name;       ///< Interned.
  std::size_t order;  ///< Symbols sort by when they were first seen.
  Word word;
  bool names_private_method = false;          ///< Some class that has been read has such a method.
  bool names_function = false;                ///< Some function that has been read has this name.
  bool names_variadic_function = false;       ///< One of those has an optional parameter or a rest.
  mutable std::optional<bool> is_in_library;  ///< Caches Gura::is_library_name.
  mutable Selector* selector = nullptr;       ///< Caches the selector of the methods of this name.
  Cell* library = nullptr;                    ///< What the library has under this name, once that is made.
  mutable Cell* in_session = nullptr;         ///< The session's variable, once that has been sought.

  /// Holds this symbol once a function of this name has a quoted parameter. A call that asks compares the
  /// two, and so keeps the symbol alive for a later definition to find.
  Cell* quoting = nullptr;
};

/// A symbol lasts only while something uses it, since scripts and hosts make names without end.
class SymbolTable : private Roots {
 public:
  explicit SymbolTable(Runtime& runtime) : Roots(runtime.heap), runtime_(runtime), symbols_(runtime.heap) {}

  Symbol& intern(Class* klass, std::string_view name) { return intern(klass, runtime_.intern(name)); }
  Symbol& intern(Class* klass, String* interned);

  /// Lets go of the symbols of the program before.
  void start_program() { first_seen_.clear(); }

 private:
  void trace(Tracer& tracer) const override;
  void forget_dead(const Tracer& tracer) override;

  Runtime& runtime_;
  std::unordered_map<const String*, Symbol*, std::hash<const String*>, std::equal_to<>,
                     CountedAllocator<std::pair<const String* const, Symbol*>>>
      symbols_;
  std::vector<Symbol*> first_seen_;
  std::size_t made_ = 0;
};

}  // namespace xeval::core::gura
