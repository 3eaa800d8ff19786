// The core tree, which every language lowers to, and its builder.
//
// Every node is an expression. A lowering resolves names and builds nodes from the leaves up; the
// compiler works out registers, captures and cells. Operands are evaluated left to right.
//
// Use each node once: a subtree that is used twice is compiled twice, and nesting makes that exponential.
// `with` names a value that is needed again. Constants and what `with` hands out may be reused freely.
//
// Flat source stays flat. Nesting in the first operand of `op`, `send`, `with` and their kin adds no
// height, so a lowering may fold a million terms from the left in a loop. Any other nesting does, and too
// great a height is a limit. So every pass may recurse on a node's children.

#pragma once

#include <initializer_list>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include "engine/object/runtime.hpp"
#include "engine/tree/primitive.hpp"

namespace xeval::core {

/// An index into one of a tree's arrays. A default one refers to nothing.
template <class Kind>
struct TreeIndex {
  std::uint32_t index = 0;

  explicit operator bool() const { return index != 0; }
  friend bool operator==(TreeIndex, TreeIndex) = default;
};

using Node = TreeIndex<struct NodeData>;
using Variable = TreeIndex<struct VariableData>;

/// A block: the scope of some variables, and a place that `exit` can leave.
using Label = TreeIndex<struct BlockData>;

/// Borrows a run of items for the length of a call: a vector, a span or a list in braces.
template <class T>
struct Run : std::span<const T> {
  using std::span<const T>::span;
  Run(std::span<const T> items) : std::span<const T>(items) {}
  Run(std::initializer_list<T> items) : std::span<const T>(items.begin(), items.size()) {}
};

using Nodes = Run<Node>;

/// What a function gets when it uses a variable of a function around it.
enum class Capture : std::uint8_t {
  share,  ///< The variable itself.
  copy,   ///< Its value when the closure is made; but if any inner function assigns it, all share it.
};

struct VariableOptions {
  Capture capture = Capture::share;
  bool starts_unset = false;  ///< Else it is nil from the start of its block, unless it has a `let`.
};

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

/// A send with more to say than a selector, a target and arguments. The parts are evaluated in this order.
struct Send {
  Node receiver{};  ///< The target, if there is none.
  Node target{};
  Node
      selector{};  ///< Gives a Selector; usually a constant. Its count is corrected to that of the arguments.
  Node start{};    ///< Gives the Class to look in instead of the target's.
  Nodes arguments{};
  Shape* shape = nullptr;
};

struct Handler {
  const Channel* channel = &channels::error;
  Variable value{};  ///< Gets Language::caught of the fault, or what a `raise` in this function gave.
  Variable fault{};  ///< Gets the Fault itself, for `raise_again`. Without one, such a `raise` is a jump.
  Node body{};
};

struct FunctionOptions {
  Closure* adapter = nullptr;  ///< These three go into the Signature.
  bool always_adapts = false;
  Value note{};
};

struct ObjectMethod {
  Selector* selector;
  Node function;
};

class TreeData;

class Tree {
 public:
  Tree(Language& language, SourcePtr source);
  Tree(const Tree&) = delete;
  Tree& operator=(const Tree&) = delete;
  ~Tree();

  Language& language() const;
  Runtime& runtime() const { return language().runtime(); }

  /// Sets the source that positions refer to in the functions opened from now on.
  void use_source(SourcePtr source);

  // Values

  Node constant(Value value);
  Node nil() { return constant(Value::nil()); }
  Node boolean(bool truth) { return constant(Value::boolean(truth)); }
  Node integer(std::int64_t number) { return constant(Value::integer(number)); }

  /// The value of a constant node; unset for any other.
  Value constant_value(Node node) const;

  /// A new List, of the shared class unless another is given.
  Node list(Position at, Nodes items, Class* klass = nullptr);

  /// A new Table. A key is a constant, unset for none; keys must differ.
  Node table(Position at, Node klass, Run<Value> keys, Nodes values);
  Node table(Position at, Class* klass, Run<Value> keys, Nodes values) {
    return table(at, constant(klass), keys, values);
  }

  /// A new Instance of the Class that `klass` gives. Its first fields are `values`, if it has so many.
  Node instance(Position at, Node klass, Nodes values = {});

  // Variables. Any function inside a variable's own may use it.

  /// Declares a variable in an open block, by default the innermost. It is new each time that is entered.
  Variable declare(std::string_view name, VariableOptions options = {}, Label block = {});

  /// Changes a variable's capture to `share`.
  void share(Variable variable);

  /// Gives a variable its first value. It must run once for each entry of the block, and before any other
  /// use. A variable that is never `set` after that needs no cell to be shared.
  Node let(Variable variable, Node value);

  /// Reads a variable, or evaluates `if_unset` if it has no value.
  Node get(Variable variable, Node if_unset = {});
  Node set(Variable variable, Node value);

  /// The Cell that holds a variable, for code that will be compiled later.
  Node cell_of(Variable variable);

  /// The same for the Cell that `cell` gives. A global is a constant cell.
  Node get_cell(Node cell, Node if_unset = {});
  Node set_cell(Node cell, Node value);

  /// The object must be an Instance that has this field. Nothing checks that at run time.
  Node get_field(Node object, std::uint32_t index);
  Node set_field(Node object, std::uint32_t index, Node value);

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

  Node identical(Node left, Node right);
  Node has_tag(Node value, TagSet tags);

  /// Whether the value is a heap object of exactly this class.
  Node has_class(Node value, Class* klass);

  /// Whether `callee` is a function whose parameter for the positional argument `index` is quoted.
  Node is_quoted_by(Node callee, std::uint32_t index);

  // Messages

  Node send(Position at, std::string_view name, Node target, Nodes arguments = {});
  Node send(Position at, const Send& send);
  Node call(Position at, Node callee, Nodes arguments = {}) {
    return send(at, protocol::call, callee, arguments);
  }

  /// A send of `name`, with a primitive that gives the same answer for plain operands.
  Node op(Position at, Primitive primitive, std::string_view name, Node left, Node right);
  Node negate(Position at, std::string_view name, Node operand);

  /// A send of protocol::size, whose primitive counts the items of a List or the code points of a String.
  Node size(Position at, Node container);

  /// Sends of protocol::get_index and set_index, whose primitives index Lists and Tables that go by position,
  /// and read Strings.
  Node get_index(Position at, Indexing indexing, Node container, Node index);
  Node set_index(Position at, Indexing indexing, Node container, Node index, Node value);

  /// Sends of `name` with the member's name as first argument. Their primitives read an entry that a Table
  /// has, and write or add one, where Language::is_plain_member allows. A store's value is what it stored.
  Node get_member(Position at, Node object, std::string_view member,
                  std::string_view name = protocol::get_member);
  Node set_member(Position at, Node object, std::string_view member, Node value,
                  std::string_view name = protocol::set_member);

  // Raising

  Node raise(Position at, Node value, const Channel& channel = channels::error);

  /// Raises a kernel error with up to three operands.
  Node fail(Position at, const ErrorKind& kind, Nodes operands = {});

  /// Lets a handler's fault fly on, with its place and stack.
  Node raise_again(Node fault);

  /// The value of `body`, or of the handler for what it raises. It costs nothing until then. The handlers'
  /// variables are declared like any others, in a block around this node, and are read only in the handler.
  Node attempt(Node body, Run<Handler> handlers);

  /// Runs `cleanup` however `body` is left, except by a limit or the program's exit.
  Node ensure(Node body, Node cleanup);

  // Functions

  /// Opens a function and the block of its body, from which `exit` is a return.
  Label open_function(Position at, std::string_view name);

  /// Adds a parameter to the innermost function.
  Variable parameter(std::string_view name, VariableOptions options = {},
                     Parameter::Kind kind = Parameter::Kind::required, bool is_quoted = false);

  /// Slots 0 and 1 of the innermost function.
  Variable target() const;
  Variable receiver() const;

  /// The closure that is running.
  Node running_function();

  /// Closes the innermost function. The node makes a new closure; `compile` makes one of an outermost node.
  Node close_function(Nodes statements, const FunctionOptions& options = {});

  /// An object literal. What its methods capture is kept in the instance's fields, so one class serves every
  /// object made at this place. The class must be new, and get no fields and no instances from elsewhere.
  Node object(Position at, Class* klass, Run<ObjectMethod> methods);

  /// For the passes that read the tree.
  const TreeData& data() const { return *data_; }

 private:
  Node hold(Node value);
  Node release(Node held, Node body);

  std::unique_ptr<TreeData> data_;
};

}  // namespace xeval::core
