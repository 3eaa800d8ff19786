// Lowers one function of a dict program to the core tree, and compiles it.
//
// There are no closures, so a declaration means the same each time it runs. Each function inside this one
// is therefore compiled by itself and each class is made here, and the running code only assigns constants.
// That also makes functions and classes equal exactly when they come from one declaration.
//
// The work is divided between functions.cpp, statements.cpp, expressions.cpp and operators.cpp.

#pragma once

#include "engine/text/ascii.hpp"
#include "engine/tree/tree.hpp"
#include "grammars/dict/globals.hpp"
#include "grammars/dict/language.hpp"
#include "grammars/dict/syntax.hpp"

namespace xeval::core::dict {

/// Lists and Strings count from 1.
inline constexpr Indexing indexing{.origin = 1};

class Lowering {
 public:
  Lowering(DictLanguage& language, Globals& globals, const SourcePtr& source);

  // Call one of these, once.
  Closure* program(Syntax block);
  Closure* function(Syntax declaration);
  Closure* method(Syntax declaration, Class& owner);

 private:
  using NodeList = CountedVector<Node>;

  /// Whether the function ends after a statement.
  enum class Place : std::uint8_t { inner, last };

  struct Operand {
    Node node;
    bool is_boolean = false;  ///< It is known to be, so `and`, `or` and `not` need send nothing.
  };

  /// A local that no declaration names. In the program itself there is none, and the name is null.
  struct Implicit {
    String* name = nullptr;
    Variable variable{};
  };

  // Functions and their variables
  void open_function(Syntax declaration);
  Closure* close_function(Syntax declaration, Node start);
  Node instantiation(Position at, Class& klass);
  void declare_parameters(Syntax parameters, NodeList& prologue);
  Node default_of(Syntax parameter, Variable variable, bool is_rest);
  void add_local(Syntax name, Variable variable);
  Variable local(String* name);
  Node read(Syntax name);
  Node read_callee(Syntax name);
  Node assign(Syntax name, Node value);
  Node function_declaration(Syntax declaration);
  Node class_declaration(Syntax declaration);

  // Statements
  Node block(Syntax statements, Place place = Place::inner);
  Node statement(Syntax syntax, Place place);
  Node if_statement(Syntax syntax, Place place);
  Node repeat_loop(Syntax syntax);
  Node foreach_loop(Syntax syntax);
  Node take_item(Position at, Variable cursor, Variable position, Variable step);
  Node take_step(Position at, std::string_view name, Variable cursor, Variable step);
  Node assign_step(Syntax loop, Node step);
  Node output(Syntax syntax);
  bool assigns_result(Syntax syntax);

  // Expressions
  Node expression(Syntax syntax) { return operand(syntax).node; }
  Operand operand(Syntax syntax);
  NodeList expressions(Syntax parent);
  Node assignment(Syntax chain);
  Node postfix(Syntax syntax, std::size_t count);
  Node apply(Node subject, Syntax suffix);
  Node method_call(Node receiver, Syntax call);
  Node indexes(Node container, Syntax index, std::size_t count);
  Node dictionary(Syntax syntax);
  Value integer(Syntax literal);
  String* string(Syntax literal);

  // Operators
  Operand operations(Syntax syntax);
  Operand operation(Operand left, Syntax symbol, Syntax right);
  Operand unary(Syntax symbol, Operand operand);
  Operand conjunction(Position at, Operand left, Operand right);
  Operand disjunction(Position at, Operand left, Operand right);
  Node type_test(Position at, Node value, Syntax name);

  Node is_list(Node value) { return tree_.has_class(value, runtime_.classes.list); }
  String* name_of(Syntax name) { return runtime_.intern(ascii::upper(name.text())); }
  [[noreturn]] void reject(Syntax syntax, std::string message) const;

  DictLanguage& language_;
  Runtime& runtime_;
  Globals& globals_;
  SourcePtr source_;
  Tree tree_;

  Table* locals_;  // From the name of a parameter or `var` to its variable's index.
  Label body_{};
  Implicit own_;     // `self`, or the function's own name.
  Implicit result_;  // Declared at its first use, which most small functions never come to.
};

}  // namespace xeval::core::dict
