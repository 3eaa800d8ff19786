// Lowers an expression to the core tree, and works out its type on the way.
//
// The types serve twice. They spare the run tests that could have only one answer. And for a rule with a
// schema, what could only fail is rejected; without one it is lowered all the same, since `1 + 'a' == 2 ||
// true` is true.
//
// The work is divided between literals.cpp, operators.cpp, chains.cpp, calls.cpp and macros.cpp.

#pragma once

#include <unordered_map>

#include "grammars/cel/lowering/types.hpp"
#include "grammars/cel/model/macros.hpp"
#include "grammars/cel/syntax/parser.hpp"

namespace xeval::cel {

using language::Node;
using language::Variable;

class Lowering {
 public:
  explicit Lowering(Unit& unit) : unit_(unit), tree_(unit.builder()), contract_(unit.contract()) {}

  Node program(Syntax syntax);

 private:
  using Mistake = language::Contract::Mistake;

  struct Operand {
    Node node;
    Type type{};
    bool is_sure = false;  ///< Whether the value has that sort whatever the inputs are.
    std::shared_ptr<const std::vector<Node>>
        constants{};  ///< The items of a list literal that has no others.
  };

  struct Local {
    Variable variable;
    Type type;
    bool is_sure;
  };

  /// The first operand of a chain, and how many of the chain's parts it took.
  struct Head {
    Operand operand;
    std::size_t size = 1;
    std::string input{};  ///< Its name, if it is one.
  };

  /// What an operand is compared or combined with, which tells a type's name from an input of that name.
  enum class Beside : std::uint8_t { unknown, type, data };

  // literals.cpp
  Operand lower(Syntax syntax);
  Operand real(Syntax literal);
  Operand integer(Syntax literal);
  Operand quoted(Syntax literal);
  Operand list(Syntax syntax);
  Operand map(Syntax syntax);
  Operand entry_value(Syntax entry);
  Operand constant(Sort sort, const std::function<ValueRef(Call&)>& make);
  std::optional<ValueRef> constant_string(const Operand& operand);

  // operators.cpp
  Operand conditional(Syntax syntax);
  Operand logic(Syntax syntax, bool deciding);
  Node condition(Syntax syntax);
  Node absorbing(Syntax syntax, Variable error, bool deciding);
  Operand prefixed(Syntax syntax);
  Operand operations(Syntax syntax);
  Operand arithmetic(const Infix& infix, Position at, const Operand& left, const Operand& right);
  Operand comparison(const Infix& infix, Position at, const Operand& left, const Operand& right);
  Operand membership(Position at, const Operand& item, const Operand& container);
  Node among_constants(Position at, Node wanted, const std::vector<Node>& constants);
  bool is_lone(Node node);

  // chains.cpp
  Operand chain(Syntax syntax, bool tests_presence = false);
  Head head(Syntax chain, Syntax first, bool tests_presence);
  std::optional<Head> dotted_global(Syntax chain, Syntax first, bool tests_presence);
  Head global(Position at, std::string_view name, Beside beside);
  Beside neighbours_in(Syntax operations) const;
  Operand lower_beside(Syntax operand, Beside beside);
  bool is_outside_variable(std::string_view name);
  Operand type_constant(Sort sort);
  Operand selection(const Operand& object, Syntax suffix, std::string_view owner, std::string_view name,
                    bool tests_presence);
  Operand indexed(const Operand& container, Syntax suffix, std::string_view owner);
  Type member_type(Position at, const Type& object, std::string_view owner, std::string_view name);

  // calls.cpp
  Operand call(Syntax name, std::string_view function, Syntax arguments);
  Operand method_call(const Operand& receiver, Syntax suffix);
  Operand apply(Position at, std::string_view name, const std::vector<Operand>& operands);
  std::optional<Operand> with_constant(Position at, std::string_view name,
                                       const std::vector<Operand>& operands);
  Operand size(Position at, const Operand& container);
  Operand extreme(Position at, std::string_view name, const std::vector<Operand>& numbers);
  Node send(Position at, std::string_view name, language::Nodes operands);
  Type checked(Position at, std::string_view name, std::span<const Operand> operands);
  bool is_outside_function(std::string_view name);
  Operand outside_call(Position at, std::string_view name, const std::vector<Operand>& arguments);
  Operand outside_method_call(Position at, std::string_view name, std::vector<Operand>& operands);
  std::vector<Node> exported(Position at, std::span<const Operand> operands);
  std::string unknown_function(std::string_view name, Style style);

  // macros.cpp
  Operand presence(Syntax call);
  Operand binding(Position at, Syntax arguments);
  Operand macro(const Macro& macro, const Operand& receiver, Syntax suffix);
  Operand quantifier(const Macro& macro, const Operand& range, Syntax suffix);
  Operand counter(const Macro& macro, const Operand& range, Syntax suffix);
  Operand collector(const Macro& macro, const Operand& range, Syntax suffix);
  Operand on_optional(const Macro& macro, const Operand& optional, Syntax suffix);
  Node walk(const Macro& macro, const Operand& range, Syntax suffix, const std::function<Node()>& body);
  Node increment(Position at, Variable count);
  Node bind(Syntax name, const Operand& value);
  void unbind(Syntax name);
  const Local* local(std::string_view name) const;

  bool checks() const { return contract_ != nullptr && contract_->has_schema(); }

  /// Rejects the text if it is checked against a schema. Else the run finds the same mistake, if it gets
  /// there.
  void complain(Position at, const std::string& message, Mistake mistake = Mistake::type_mismatch) {
    if (checks()) contract_->reject(at, message, mistake);
  }

  Unit& unit_;
  language::Builder& tree_;
  language::Contract* contract_;
  bool calls_type_ = false;  // Whether `type(x)` stands anywhere in the program.
  Beside beside_ = Beside::unknown;
  std::unordered_map<std::string_view, std::vector<Local>> locals_;  // For each name, the innermost is last.
};

/// A name without the dot that makes it pass by the macros' variables.
inline std::string_view plain_name(Syntax name) {
  return name.text().substr(name.text().find_last_of(". \t\n\f") + 1);
}

inline bool is_type_call(Syntax syntax) { return syntax.is(Kind::call) && plain_name(syntax[0]) == "type"; }

/// Whether a `?` leads a selection, an index, an item or an entry.
inline bool is_marked(Syntax syntax) { return syntax[0].is(Kind::symbol); }

}  // namespace xeval::cel
