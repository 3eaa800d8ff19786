// What a Value points to when it is more than a word.

#pragma once

#include "engine/library/time/time.hpp"
#include "engine/object/value.hpp"
#include "xeval/value.hpp"

namespace xeval::detail {

class EngineState;

/// Nodes are made by std::make_shared, which knows their real type, so they need no virtual destructor.
struct Node {
  enum class Sort : std::uint8_t { text, time, items, function, held, object };

  explicit Node(Sort sort) : sort(sort) {}

  Sort sort;
};

template <Node::Sort Own>
struct NodeOf : Node {
  static constexpr Sort own_sort = Own;

  NodeOf() : Node(Own) {}
};

/// The node of a value if it is a T, else null.
template <class T>
const T* node_as(const Value& value) {
  const Node* node = Access::node(value);
  return node != nullptr && node->sort == T::own_sort ? static_cast<const T*>(node) : nullptr;
}

/// A string, or an exact number that the host wrote.
struct TextNode : NodeOf<Node::Sort::text> {
  explicit TextNode(std::string text, bool is_character = false)
      : text(std::move(text)), is_character(is_character) {}

  std::string text;
  bool is_character;  ///< It goes back to scripts as one.
};

/// An instant or a duration that the host made.
struct TimeNode : NodeOf<Node::Sort::time> {
  TimeNode(core::time::Nanos nanos, bool is_instant, core::time::Zone zone = {})
      : nanos(nanos), is_instant(is_instant), zone(zone) {}

  std::string text() const;

  core::time::Nanos nanos;
  bool is_instant;
  core::time::Zone zone;
};

/// The items of a host's list, or the keys and values of its map in turn.
struct ItemsNode : NodeOf<Node::Sort::items> {
  explicit ItemsNode(std::vector<Value> items) : items(std::move(items)) {}

  std::vector<Value> items;
};

struct FunctionNode : NodeOf<Node::Sort::function> {
  explicit FunctionNode(Function function) : function(std::move(function)) {}

  Function function;
};

/// Keeps an object alive in its engine, and knows when that engine has ended.
class Held {
 public:
  /// The state may be null, for no object.
  Held(EngineState* state, core::Value value);
  Held(const Held&) = delete;
  Held& operator=(const Held&) = delete;
  ~Held();

  /// Throws if the engine has ended.
  EngineState& state() const { return state_ != nullptr ? *state_ : refuse(); }
  bool is_in(const EngineState* state) const { return state_ == state; }
  core::Value operator*() const { return value_; }

 private:
  friend class EngineState;

  [[noreturn]] static EngineState& refuse();

  EngineState* state_;
  core::Value value_;
  Held* previous_ = nullptr;
  Held* next_ = nullptr;
};

/// An object of a script.
struct HeldNode : NodeOf<Node::Sort::held> {
  HeldNode(EngineState& state, core::Value value) : held(&state, value) {}

  Held held;

  /// A list can hold one long string, or itself, many times over. So the bytes that are copied out of one
  /// container and all that it holds are added up here, and kept within the memory limit.
  mutable std::shared_ptr<std::size_t> copied;
  mutable bool is_item = false;
  mutable bool was_copied = false;

  /// The items of an iterator, which can give them only once.
  mutable std::optional<Held> drained;
};

/// Objects that the host lends by std::ref share one of these, which ends with the call that lent them.
struct Loan {
  bool is_over = false;
};

/// An object of a host's class. If it has been in a script, it is also that script's object.
struct ObjectNode : NodeOf<Node::Sort::object> {
  explicit ObjectNode(HostObject object, std::shared_ptr<Loan> loan = {}, EngineState* state = nullptr,
                      core::Value box = {})
      : object(std::move(object)), loan(std::move(loan)), box(state, box) {}

  bool is_returned() const { return loan && loan->is_over; }

  HostObject object;
  std::shared_ptr<Loan> loan;  ///< Null if the object has an owner, or its loan has not begun.
  Held box;
};

}  // namespace xeval::detail
