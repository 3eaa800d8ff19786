// Turns expressions into the core tree.
//
// Gura has no statements: `if`, `for`, `class` and the rest are functions. But unless the program binds
// such a name itself, a call of it is lowered in place, so control costs only jumps.
//
// Parts are lowered in the order in which they run, because Scopes follows what has been read and assigned.

#pragma once

#include "grammars/gura/lowering/entry.hpp"
#include "grammars/gura/lowering/scopes.hpp"
#include "grammars/gura/model/call_forms.hpp"
#include "grammars/gura/model/classes.hpp"

namespace xeval::core::gura {

enum class Use : std::uint8_t { value, effect };

class LoopLowering;

/// One function of the core tree.
struct FunctionContext {
  enum class Kind : std::uint8_t { program, function, block, generator };

  Kind kind;
  Label result{};                ///< What `return` leaves.
  Label open_switch{};           ///< What a `case` leaves.
  LoopLowering* loop = nullptr;  ///< The innermost one in this function whose body is being lowered.
  std::size_t open_loops = 0;    ///< Their conditions count too.
};

class Lowering : public Builder {
 public:
  Lowering(Gura& gura, const Expr& root, Environment* home)
      : Builder(gura, root), scopes_(*this, home), home_(home) {}

  // entry.cpp
  CompiledFile file(const Expr& program, bool keeps_value);
  Closure* evaluation(const Expr& expr);
  Closure* library_function(const Expr& definition, bool is_plain);

 private:
  friend class LoopLowering;
  friend class LoopSource;

  enum class Role : std::uint8_t { function, method, block };

  struct Arguments {
    std::vector<Node> nodes;
    Shape* shape = nullptr;
    bool has_form = true;  ///< Else the adapter needs the syntax of this very call.
  };

  /// The class whose body is being lowered.
  struct ClassContext {
    Variable klass;
    Variable base;
    Variable base_is_constructed;
    bool has_base;
    std::size_t members;  ///< How many its methods assign through `this`.
  };

  // expressions.cpp
  Node lower(const Expr& expr, Use use);
  Node value(const Expr& expr);
  Node test(const Expr& expr, std::size_t depth = 0);
  Node statement(const Expr& expr, Use use);
  Node block(const Expr& block, Use use);
  Node scoped_block(const Expr& block, Use use);
  std::vector<Node> values(Exprs exprs);
  const Expr* first_operand(const Expr& expr) const;
  Node leaf(const Expr& expr, Use use);
  Node link(Node first, const Expr& expr);
  Node identifier(const Expr& name);
  Node quote(const Expr& quoted);
  Node list(const Expr& lister);
  Node index(Node container, const Expr& indexer);
  Node unary(Node operand, const Expr& expr);
  Node binary(Position at, Op op, Node left, Node right);
  Node logical(Node left, const Expr& expr, Use use);
  Node template_text(const Expr& expr);

  /// The word of a name, or of a call's, unless the program has rebound it.
  Word word_of(const Expr& expr) const;
  bool reflects(const Expr& expr) const;

  /// Whether the code that is being lowered can run more than once, and so is worth making fast.
  bool may_repeat() const;

  // assignments.cpp
  Node assignment(const Expr& assign, Use use);
  Node update(const Expr& assign, Use use);
  Node store(const Expr& target, Node value, Use use, Write how = Write::usual);
  Node store_variable(const Expr& name, Node value, Write how);
  Node store_member(const Expr& member, Node object, Node held);
  Node store_each(const Expr& pattern, Node held);
  Node store_in_parallel(const Expr& pattern, const Expr& sources);
  Node publish(Position at, const Symbol& name);

  // calls.cpp
  Node call_form(const Expr& call, Use use);
  Node trailers(const Expr& leader, Use use);
  Node call_link(Node first, const Expr& call, Node trailer_site = {});
  Node method_call(Node object, const Expr& call, Node trailer_site);
  Node length(Node object, const Expr& call);
  Node application(Node callee, const Expr& product);
  Node quoting_function(Node callee, const Expr& call);
  Node quoting_method(Node object, const Expr& call);
  Node send_arguments(const Expr& call, std::string_view name, Node target, const Arguments& given);
  Node send_inherited(const Expr& call, std::string_view name);
  Node call_through_cache(Position at, CallForm& form, Node callee, Nodes given, Node otherwise);
  Arguments arguments(const Expr& call, Node quoting_callee, Node trailer_site);
  Node argument(const Expr& written, Shape::Argument& shape, Node quoting_callee, std::uint32_t position);
  Node member(Node object, const Expr& member);
  Node get_member(Node object, const Expr& member);
  Node member_mapping(Node objects, const Expr& member, const Expr* call);
  Shape* property_shape(const Expr& member);
  bool is_privileged(const Expr& object) const;
  bool is_form(const Expr& call) const;
  bool is_lexical_super(const Expr& expr) const;

  // functions.cpp
  Node definition(const Expr& assign);
  Node defined_function(const Expr& assign, Role role);
  Node anonymous_function(const Expr& call);
  Node block_function(const Expr& block);
  Node function(Declaration& declaration, Role role, Position at);
  std::vector<Variable> parameters(const Declaration& declaration);
  Node map_if_iterable(const Declaration& declaration, Run<Variable> slots, Position at);
  Node prepare_parameters(const Declaration& declaration, Run<Variable> slots);
  Node fits(const Formal& formal, Node value);
  Node bind_this(const Declaration& declaration, Position at);
  Node function_body(const Declaration& declaration, Position at);
  Node catch_return(Node body, Run<const Channel*> channels);
  Node close_function(Nodes statements, Declaration* declaration, bool is_plain = false);
  Declaration* blank_declaration();

  // control.cpp
  Node conditional(const Expr& leader, Use use);
  Node attempt(const Expr& leader, Use use);
  Node handlers(const Expr*& clause, Variable error, Variable fault, Use use);
  Node switch_form(const Expr& call);
  Node case_form(const Expr& call);
  Node signal(const Expr& call, Word word);
  const Expr& block_of(const Expr& call) const;
  const Expr& only_argument(const Expr& call) const;

  // forms.cpp
  Node form(const Expr& call, Word word, Use use);
  Node scope_form(const Expr& call, Use use);
  Node owned_scope(const Expr& body, Use use);
  Node elements(const Expr& block);
  Node list_form(const Expr& call);
  Node dict_form(const Expr& call);
  Node import_form(const Expr& call);
  Node local_form(const Expr& call);
  Node undef_form(const Expr& call);
  Node value_if_defined(const Expr& expr);

  // intrinsics.cpp
  std::optional<Value> mark_named(const Expr& name) const;
  std::optional<Iterator::Field> field_named(const Expr& member) const;
  bool is_intrinsic(const Expr& call) const;
  bool is_read_once(const Expr& source) const;
  Node intrinsic(const Expr& call);

  // shortcuts.cpp
  bool has_shortcut(const Expr& call) const;
  Node shortcut(Node subject, const Expr& call);
  Node member_shortcut(Node object, const Expr& member);
  Node operator_shortcut(Position at, Op op, Node left, Node right);
  Node search_shortcut(Node wanted, const Expr& search);
  Node symbol_shortcut(Node left, const Expr& comparison);
  Node with_index(Node container, const Expr& index, Callback<Node(Node, Node)> use);

  // implied_loops.cpp

  /// These find the calls that can give a view (see CallForm): what is read to its end at once, and the
  /// receiver of a method that reads so.
  void note_read_at_once(const Expr& source);
  void note_reader(const Expr& link);

  Variable hidden(std::string_view name) { return scopes_.declare(gura_.symbol(name), true); }
  Node store_in_each(const Expr& member, Node objects, Node held);
  bool may_be_block_loop(const Expr& call, const Expr& name) const;
  CallForm* source_form(const Expr& call, std::string_view message, const Arguments& given);
  Node with_then_clear(Node subject, const Expr& link, Callback<Node(Node)> use);
  Node block_loop(Node subject, const Expr& call, std::string_view message);
  bool is_member_loop(const Expr& member, const Expr* call) const;
  Node member_loop(Node objects, const Expr& member, const Expr* call);

  // last_uses.cpp
  void note_last_uses(const Expr& body);
  std::vector<Node> let_go(const Expr& expr);
  Node then_let_go(Node value, const Expr& expr);

  // classes.cpp
  Node class_form(const Expr& call, bool is_struct);
  Node module_form(const Expr& call);
  Node members(const Expr& call, Scope::Kind kind, Node environment);
  Node public_form(const Expr& call);

  // constructors.cpp
  Node instantiate(const Declaration& declaration, Position at);
  Node construct_base(const Declaration& declaration, Position at);
  Node store_fields(const Declaration& declaration, Position at);

  Scopes scopes_;
  Environment* home_;
  FunctionContext* function_ = nullptr;
  const ClassContext* class_ = nullptr;
  Variable site_;                              // The target's slot of the nearest function that is no block.
  Variable pieces_;                            // The text so far of the nearest template.
  Variable evaluated_in_;                      // For evaluated code, its environment.
  std::unordered_set<const Expr*> read_once_;  // What note_read_at_once has found.
  std::unordered_multimap<const Expr*, const Symbol*> last_uses_;  // The variables to clear after each.
  bool is_in_method_ = false;
  bool is_plain_ = false;     // The outermost function takes its rest and its block as ordinary arguments.
  bool obeys_rules_ = false;  // The library's operators are sent as a program's are.

  // An anonymous function or class that is being assigned, and the variable whose name it takes.
  const Expr* named_source_ = nullptr;
  String* given_name_ = nullptr;
};

/// Whether this link ends so long a chain of calls and members that nesting the tree for each would be too
/// deep.
bool is_long_chain(const Expr& link);

/// Whether a call is a row of values, with no names, spreads, attributes, block or trailer.
bool has_plain_arguments(const Expr& call);

/// An expression without the help text that may follow it.
inline const Expr& without_help(const Expr& expr) {
  return expr.is(ExprKind::binaryop, Op::help) ? *expr.left : expr;
}

}  // namespace xeval::core::gura
