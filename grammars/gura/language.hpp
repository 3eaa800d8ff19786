// Gura as the kernel sees it, and the state that all Gura code in a runtime shares.
//
//     model/      the run-time types: symbols, expressions, declarations, environments, iterators
//     syntax/     text to expressions, which are kept, because programs can quote and evaluate them
//     lowering/   expressions to the core tree, for files, the library and run-time code alike
//     library/    the functions and methods that programs see; support/ has those that lowered code calls,
//                 and modules/ those of patterns, time, CSV, JSON and paths
//
// Each folder includes only those above it in this list. The lowering asks class Gura about the library.

#pragma once

#include <unordered_map>

#include "engine/interop/language.hpp"
#include "engine/vm/leaf.hpp"
#include "grammars/gura/model/operators.hpp"
#include "grammars/gura/model/symbol.hpp"
#include "grammars/gura/model/types.hpp"

namespace xeval::core::gura {

struct CallSite;
struct Declaration;
struct Environment;
struct Origin;

class Gura final : public interop::InteropLanguage {
 public:
  explicit Gura(Runtime& runtime);

  Closure* compile(Vm& vm, const SourceUnit& unit) override;
  void print(Vm& vm, Value value) override;
  Closure* build_method(const Method& row, Class& owner) override;
  std::string word(Vm& vm, const Fault& fault) override;
  Value caught(Vm& vm, Fault& fault) override;
  bool is_plain_member(Class& klass, Selector* selector, const String& name) override;
  Closure* specialise_hook(Closure& hook, Value target, Selector* selector) override;

  Closure* find_on_foreign_class(Class& klass, Selector* selector) override;
  Closure* offer(Class& klass, Selector* selector) override;
  std::optional<interop::PlainName> plain_name(const Selector& selector) const override;
  void find_members(Value object, interop::Spellings& spellings) override;
  interop::Container container(const Class& klass) const override;
  std::string type_name(Value object) const override;

  /// The class of the values of a built-in type.
  Class* class_for(Type type) const { return classes_[static_cast<std::size_t>(type)]; }

  template <class T, class... Arguments>
  T* make(Type type, Arguments&&... arguments) {
    return runtime().heap.make<T>(class_for(type), std::forward<Arguments>(arguments)...);
  }

  /// Makes an object that no script ever holds.
  template <class T, class... Arguments>
  T* make_hidden(Arguments&&... arguments) {
    return runtime().heap.make<T>(runtime().classes.object, std::forward<Arguments>(arguments)...);
  }

  Symbol& symbol(std::string_view name) { return symbols_.intern(class_for(Type::symbol), name); }

  /// The same for a name that is interned.
  Symbol& symbol(String* name) { return symbols_.intern(class_for(Type::symbol), name); }

  // The library's global names, which library/globals.cpp looks up.

  static bool is_library_name(const Symbol& symbol);  ///< Whether programs can see the name there.

  /// Whether the library has the name for when nothing else has, not even a loaded file.
  static bool is_fallback_name(const Symbol& symbol);

  static const Method* library_row(std::string_view name);  ///< That of a function, hidden or not; or null.
  Value library_value(Symbol& symbol);  ///< It is made on first use. Unset if there is none.

  /// Whether the library has a function or a method of this name that takes a block as the body of a loop.
  static bool may_iterate(std::string_view name);

  /// A copy of a library function that takes its rest and its block as ordinary arguments, for stubs to call.
  Closure& plain_copy(const Declaration& declaration);

  /// One of the library's hidden functions, whose names start with two underscores. Give a literal.
  Closure& helper(const char* name);

  /// Set once any source may declare a quoted parameter. Until then no call asks its callee about one.
  bool has_quoting = false;

  /// Set once any source may send `break`, `continue` or `return` out of a block. Until then no loop or
  /// function waits for one.
  bool has_stray_signals = false;

  /// Set once any source may read the variables of a running call by name. Until then a last use may clear
  /// one.
  bool may_reflect = false;

  /// Set once any source may give lists or strings another `len`. Until then no code tests for that.
  bool may_replace_lengths = false;

  bool has_private_methods = false;  ///< While this is false, no lookup seeks a private method.

  // Compiled code tests these. Each holds true until a program changes what is named.
  Cell* has_plain_scalars;  ///< The operators on numbers, strings and symbols, and the members of numbers.
  Cell* has_plain_readers;  ///< The methods of iterators.
  Cell* has_plain_lengths;  ///< The `len` of lists and strings.
  Cell* has_plain_stores;   ///< The storing of members, by `__setprop__`.

  Table* forms;         ///< Each CallForm, by its selector.
  Table* member_calls;  ///< The stubs that call a member, by selector.
  Table* mappers;       ///< The functions that map an operator lazily.
  List* known_rules;    ///< See rules.hpp.
  std::size_t rule_searches = 0;
  Origin* library_origin = nullptr;  ///< The origin of the blank syntax that stubs use.

  Closure* adapter = nullptr;        ///< Runs for every call that is not plain.
  Routine* bound_routine = nullptr;  ///< The routine of every bound method.
  CallSite* plain_site = nullptr;    ///< Stands for a call without attributes.
  Environment* sys = nullptr;
  Environment* session = nullptr;  ///< The outermost scope of all the units that continue one another.
  List* arguments = nullptr;       ///< What `sys.argv` holds.
  Table* type_values;              ///< The class that scripts see for a built-in type, by its number.
  Table* number_suffixes;
  Table* string_suffixes;
  std::array<List*, operator_rows.size()> overloads{};  ///< For each: type, type or nil, function, ...

 private:
  void make_classes();
  void add_library();
  Closure* stub_for_foreign_class(Selector* selector);
  void trace_own(Tracer& tracer) const override;

  std::array<Class*, type_count> classes_{};
  SymbolTable symbols_;
  std::unordered_map<const char*, Closure*> helpers_;
};

inline CoreLanguage& install(Runtime& runtime) { return runtime.add_language<Gura>(); }
inline Gura& gura_of(const Leaf& leaf) { return leaf.language<Gura>(); }

}  // namespace xeval::core::gura
