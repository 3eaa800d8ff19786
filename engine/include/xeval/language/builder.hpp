// The builder of the core tree, which every language lowers to.
//
// Every node is an expression. A lowering resolves names and builds nodes from the leaves up; the
// compiler works out registers, captures and cells. Operands are evaluated left to right.
//
// Use each node once: a subtree that is used twice is compiled twice, and nesting makes that exponential.
// `with` names a value that is needed again. Constants and what `with` hands out may be reused freely.
//
// Flat source stays flat. Nesting in the first operand of `op`, `send`, `with` and their kin adds no
// height, so a lowering may fold a million terms from the left in a loop. Any other nesting does, and too
// great a height is a limit.

#pragma once

#include <cstdint>
#include <initializer_list>
#include <memory>
#include <span>
#include <string_view>

#include "xeval/language/position.hpp"
#include "xeval/language/primitive.hpp"

namespace xeval::core {
class TreeData;
}  // namespace xeval::core

namespace xeval::language {

using syntax::Position;

/// Stands for something in the tree that is being built. A default one stands for nothing.
template <class Tag>
struct Index {
  std::uint32_t index = 0;

  explicit operator bool() const { return index != 0; }
  friend bool operator==(Index, Index) = default;
};

using Node = Index<struct NodeTag>;
using Variable = Index<struct VariableTag>;

/// A block: the scope of some variables, and a place that `exit` can leave.
using Label = Index<struct LabelTag>;

/// Borrows a run of items for the length of a call: a vector, a span or a list in braces.
template <class T>
struct Run : std::span<const T> {
  using std::span<const T>::span;
  Run(std::span<const T> items) : std::span<const T>(items) {}
  Run(std::initializer_list<T> items) : std::span<const T>(items.begin(), items.size()) {}
};

using Nodes = Run<Node>;

struct Branch {
  Position at;
  Node test;
  Node then;
};

/// Any part may be left out. `exit` from a block around the loop is `break`, from the body's `continue`.
struct Loop {
  Node test_before{};  ///< Each turn starts only if this is true.
  Node body{};
  Node test_after{};  ///< Another turn follows only if this is true.
};

class Builder {
 public:
  Builder(const Builder&) = delete;
  Builder& operator=(const Builder&) = delete;

  // Values

  Node nil();
  Node boolean(bool truth);
  Node integer(std::int64_t number);
  Node real(double number);

  /// Bytes that are not UTF-8 become U+FFFD.
  Node string(std::string_view text);

  /// A new list each time it is evaluated.
  Node list(Position at, Nodes items);

  // Variables. Any function inside a variable's own may use it, and shares it.

  /// Declares a variable in the innermost open block. It is new, and nil, each time that is entered.
  Variable declare(std::string_view name);

  /// The same in any open block of this function.
  Variable declare_in(Label block, std::string_view name);

  /// Gives a variable its first value. It must run once for each entry of the block, and before any other
  /// use. A variable that is never `set` after that needs no cell to be shared.
  Node let(Variable variable, Node value);

  Node get(Variable variable);
  Node set(Variable variable, Node value);

  // Control

  Label open_block();

  /// Closes the innermost block. Its value is that of its last statement, or nil.
  Node close_block(Nodes statements);

  /// Statements with no scope of their own.
  Node sequence(Nodes statements);

  /// Leaves an open block of this function, which then has this value.
  Node exit(Label block, Node value);

  /// Evaluates `value` once, then the node that `use` builds from a node that stands for it. That one
  /// cannot be used inside an inner function.
  template <class Use>
  Node with(Node value, const Use& use) {
    const Node held = hold(value);
    return release(held, use(held));
  }

  /// The first branch whose test the language takes as true, else `otherwise`, else nil.
  Node choose(Run<Branch> branches, Node otherwise = {});
  Node choose(Position at, Node test, Node then, Node otherwise = {}) {
    return choose({Branch{at, test, then}}, otherwise);
  }

  /// These give booleans, and cost only jumps in a test. The right side runs only if it is needed.
  Node negation(Position at, Node test) { return choose(at, test, boolean(false), boolean(true)); }
  Node truth(Position at, Node test) { return choose(at, test, boolean(true), boolean(false)); }
  Node both(Position at, Node left, Node right);
  Node either(Position at, Node left, Node right);

  /// The same two, giving whichever operand decided.
  Node and_then(Position at, Node left, Node right);
  Node or_else(Position at, Node left, Node right);

  /// Its value is nil.
  Node loop(Position at, const Loop& loop);

  // Tests that send nothing. They give booleans.

  /// Whether the two are the same object, or the same nil, boolean or small number.
  Node identical(Node left, Node right);
  Node is_boolean(Node value);

  /// False for an array of another language, which is only printed and indexed like a list.
  Node is_list(Node value);

  // Messages. Each works on the objects of other languages and of the host too.

  Node call(Position at, Node callee, Nodes arguments = {});

  /// Calls the target's method of this name.
  Node send(Position at, std::string_view name, Node target, Nodes arguments = {});

  Node op(Position at, Primitive primitive, Node left, Node right);
  Node negate(Position at, Node operand);

  /// A send of `name`, with a primitive that gives the same answer for plain operands.
  Node op(Position at, Primitive primitive, std::string_view name, Node left, Node right);

  /// How many items a container has, or code points a string.
  Node size(Position at, Node container);

  /// Positions count from the language's first index. A store's value is what it stored.
  Node get_index(Position at, Node container, Node index);
  Node set_index(Position at, Node container, Node index, Node value);
  Node get_member(Position at, Node object, std::string_view member);
  Node set_member(Position at, Node object, std::string_view member, Node value);

  // Errors

  Node raise(Position at, Node value);

  /// Raises an error with this message.
  Node fail(Position at, std::string_view message);

  /// The value of `body`, or of `handler` if that raises an error. The variable, which is declared in a block
  /// around this node, then holds what this language raised, or else the error's message.
  Node attempt(Node body, Variable error, Node handler);

  /// Runs `cleanup` however `body` is left, except by a limit or the program's exit.
  Node ensure(Node body, Node cleanup);

  // Functions

  /// Opens a function and the block of its body, from which `exit` is a return.
  Label open_function(Position at, std::string_view name);

  /// Adds a parameter to the innermost function.
  Variable parameter(std::string_view name);

  /// One that a call may leave out. The function must run `set_default` on it before any other use.
  Variable optional_parameter(std::string_view name);

  /// Evaluates `value` and stores it, only if the call left the parameter out.
  Node set_default(Variable parameter, Node value);

  /// The last one, which gets a list of the remaining arguments.
  Variable rest_parameter(std::string_view name);

  /// Two variables that every function has. The target is what was called: the function itself, or the object
  /// that has it as a method. The receiver is a method's `self`.
  Variable target() const;
  Variable receiver() const;

  /// Closes the innermost function. The node makes a new closure.
  Node close_function(Nodes statements);

 protected:
  explicit Builder(std::unique_ptr<core::TreeData> data);
  ~Builder();

  std::unique_ptr<core::TreeData> data_;

 private:
  Node hold(Node value);
  Node release(Node held, Node body);
};

}  // namespace xeval::language
