// The JIT's intermediate representation: a graph of blocks in static single assignment form.
//
// A node is a machine word or a double, never a Value. A script's value is two nodes, its tag and its bits,
// so a value whose type is known has a constant for a tag, and costs nothing more than its bits.
//
// A guard tests what the code after it counts on. If the test fails, the guard's snapshot says how to rebuild
// the interpreter's frames, and the interpreter carries on. No node lives across the call of a script: all
// that the caller needs afterwards lies in its frame, where the collector finds it.

#pragma once

#include <array>
#include <cstdint>
#include <deque>
#include <span>
#include <stdexcept>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>

// X(name): the operands are a, b and c, and k is a number.
#define XEVAL_IR_OPS(X)                                                                              \
  X(nothing)        /* What a node becomes when it is removed. */                                    \
  X(constant)       /* The bits k. This and the next two are in no block. */                         \
  X(base)           /* The address of the outermost function's first slot. */                        \
  X(frame)          /* The address of its Frame. */                                                  \
  X(virtual_object) /* An allocation of k bytes that only an exit makes. */                          \
  X(virtual_part)   /* The address k bytes into the virtual object a. */                             \
  X(phi)                                                                                             \
  X(add) /* These, up to `as_word`, are pure. Those of words wrap around. */                         \
  X(subtract)                                                                                        \
  X(multiply)                                                                                        \
  X(multiply_high) /* The high word of the unsigned product. */                                      \
  X(quotient)                                                                                        \
  X(remainder)                                                                                       \
  X(bit_and)                                                                                         \
  X(bit_or)                                                                                          \
  X(bit_xor)                                                                                         \
  X(shift_left)                                                                                      \
  X(shift_right)                                                                                     \
  X(shift_right_unsigned)                                                                            \
  X(element) /* The address of Value b of the array at a. */                                         \
  X(compare) /* 1 if the test holds, else 0. */                                                      \
  X(select)  /* b if a is not zero, else c. */                                                       \
  X(real_add)                                                                                        \
  X(real_subtract)                                                                                   \
  X(real_multiply)                                                                                   \
  X(real_divide)                                                                                     \
  X(real_negate)                                                                                     \
  X(real_absolute)                                                                                   \
  X(real_truncate)                                                                                   \
  X(square_root)                                                                                     \
  X(to_real)    /* The double nearest to an integer. */                                              \
  X(to_integer) /* A double rounded toward zero, which must fit. */                                  \
  X(as_real)    /* These two keep the bits. */                                                       \
  X(as_word)                                                                                         \
  X(load)       /* From a + k, and c words on. */                                                    \
  X(store)      /* b, to such a place. */                                                            \
  X(allocate)   /* k bytes. Exits if the VM must collect first. */                                   \
  X(helper)     /* Calls the Helper k with a and b. */                                               \
  X(guard)      /* Exits unless its test holds. */                                                   \
  X(assume)     /* Notes that its test holds, as a branch has just found. It is no code. */          \
  X(anchor)     /* A proof that stays where it is. It is no code. */                                 \
  X(loop_entry) /* Has the snapshot for guards that are hoisted to here, with k earlier failures. */ \
  X(count_step) /* Exits if the budget has none left. */                                             \
  X(jump)       /* These end a block. */                                                             \
  X(branch)     /* To the first successor if its test holds. */                                      \
  X(exit)                                                                                            \
  X(call)      /* Of the function whose first instruction is a, from the Proxy k. */                 \
  X(interpret) /* Has the interpreter run the Proxy k. */                                            \
  X(finish)    /* Returns, once the result is stored. */

// X(holds, fails): each condition is followed by its opposite.
#define XEVAL_IR_CONDITIONS(X)                                               \
  X(equal, not_equal)                                                        \
  X(less, greater_equal)                                                     \
  X(greater, less_equal)                                                     \
  X(below, above_equal) /* These two rows are unsigned. */                   \
  X(above, below_equal)                                                      \
  X(in_set, not_in_set) /* Whether the tag a is in the constant TagSet b. */ \
  X(real_equal, real_not_equal)                                              \
  X(real_less, real_not_less)                                                \
  X(real_less_equal, real_not_less_equal)                                    \
  X(add_fits, add_overflows)                                                 \
  X(subtract_fits, subtract_overflows)                                       \
  X(multiply_fits, multiply_overflows)

namespace xeval::core {
struct Instruction;
}

namespace xeval::core::jit {

struct InlinedCall;

/// A node by its number. Zero is none.
using Ref = std::uint32_t;
using BlockId = std::uint32_t;

inline constexpr BlockId no_block = UINT32_MAX;

enum class Op : std::uint8_t {
#define XEVAL_IR_OP(name) name,
  XEVAL_IR_OPS(XEVAL_IR_OP)
#undef XEVAL_IR_OP
};

constexpr bool is_pure(Op op) { return op >= Op::add && op <= Op::as_word; }
constexpr bool is_virtual(Op op) { return op == Op::virtual_object || op == Op::virtual_part; }
constexpr bool runs_script(Op op) { return op == Op::call || op == Op::interpret; }
constexpr bool is_fact(Op op) { return op == Op::guard || op == Op::assume; }

constexpr bool commutes(Op op) {
  return op == Op::add || op == Op::multiply || (op >= Op::bit_and && op <= Op::bit_xor);
}

enum class Condition : std::uint8_t {
#define XEVAL_IR_CONDITION(holds, fails) holds, fails,
  XEVAL_IR_CONDITIONS(XEVAL_IR_CONDITION)
#undef XEVAL_IR_CONDITION
};

constexpr Condition opposite(Condition condition) { return Condition(static_cast<int>(condition) ^ 1); }
constexpr bool orders_words(Condition condition) { return condition <= Condition::below_equal; }
constexpr bool orders_reals(Condition condition) {
  return condition >= Condition::real_equal && condition <= Condition::real_not_less_equal;
}

/// The order of words that holds with the operands the other way round.
Condition mirrored(Condition condition);

struct Test {
  Test operator!() const { return {opposite(condition), a, b}; }

  Condition condition;
  Ref a;
  Ref b;
};

enum class Type : std::uint8_t { none, word, real };

/// What a load reads, or a store or a helper changes. Places of two sorts never overlap.
enum class Memory : std::uint8_t {
  constant,     ///< Never changes, so the compiler may read it. A helper with this changes nothing.
  text,         ///< The bytes of strings, which never change either.
  machine,      ///< Frames and the VM's own state. Each load of it is done where it stands.
  klass,        ///< An object's class.
  field,        ///< Of an Instance.
  cell,         ///< The value of a Cell.
  list_shape,   ///< A List's count, capacity and items pointer.
  item,         ///< Of a List.
  table_shape,  ///< The same for a Table, with its keys and its index.
  entry,        ///< A value in a Table.
  hidden,       ///< What only helpers and natives read, such as a TextBuffer or the free cells.
  everything,   ///< What a native may change.
};

struct Node {
  Test test() const { return {condition, a, b}; }

  Op op = Op::nothing;
  Type type = Type::none;
  Condition condition = Condition::equal;
  Memory memory = Memory::constant;
  std::uint8_t width = 0;   ///< The bytes of a load or a store. A test that has one loads its `a`.
  bool is_initial = false;  ///< Whether it is a store that fills in a new object.
  bool is_address = false;  ///< Whether it is a constant that points to memory which the compiler may read.
  std::uint16_t key = 0;    ///< Places of one sort with different keys never overlap. Zero may be any.
  Ref a = 0;
  Ref b = 0;
  Ref c = 0;

  /// The guard, assumption or anchor that makes it safe, and above which it must not be moved.
  Ref proof = 0;

  std::uint32_t snapshot = 0;
  BlockId block = 0;
  std::int64_t k = 0;
};

/// Why machine code leaves for the interpreter.
enum class Reason : std::uint8_t {
  routine,      ///< The interpreter is needed, and no guess was wrong.
  no_room,      ///< The stacks must grow.
  native,       ///< A native has left the VM something to do.
  unreached,    ///< The profile never saw this instruction run.
  wrong_guess,  ///< The instruction's operands are not what the profile saw.
  hoisted,      ///< A guard failed that was moved out of the loop which starts here.
};

/// A word that an exit writes.
enum class Place : std::uint8_t {
  tag,       ///< Of the slot `index`.
  bits,      ///< Of the slot `index`.
  function,  ///< Of the Frame that is `index` calls deep.
  object,    ///< Not a word: it makes a virtual object of `index` bytes.
  field,     ///< `index` bytes into a virtual object.
};

/// The state of the interpreter just before an instruction, as far as the frames do not hold it already.
struct Snapshot {
  struct Entry {
    Place place;
    std::uint8_t width;
    std::int32_t index;
    Ref value;
    Ref object = 0;  ///< Whose field it is.
  };

  const InlinedCall* call = nullptr;
  const Instruction* op = nullptr;
  Reason reason = Reason::routine;
  std::vector<Entry> entries{};
};

/// A block that ends in a branch or a call is the only predecessor of its successors. The first predecessor
/// of a loop's header is its preheader, and the others are its latches.
struct Block {
  std::vector<Ref> phis;
  std::vector<Ref> nodes;
  std::vector<BlockId> predecessors;
  std::vector<BlockId> successors;
  bool is_cold = false;  ///< A slow path, which is laid out apart.

  // What order_blocks works out.
  std::uint32_t position = 0;
  BlockId dominator = 0;
  std::uint32_t first_dominated = 0;  ///< Numbers in a walk of the dominator tree.
  std::uint32_t dominated_count = 0;
  BlockId loop = no_block;        ///< The header of the innermost loop that it is in, which may be itself.
  BlockId outer_loop = no_block;  ///< The next two are a header's.
  std::uint32_t loop_end = 0;     ///< The position after the loop's last block.
};

/// Thrown where a function would take too much time or memory to compile.
struct TooLarge : std::runtime_error {
  TooLarge() : std::runtime_error("the function is too large to compile") {}
};

class Graph {
 public:
  static constexpr std::size_t most_nodes = 24'000;

  /// Borrows the vector's memory until it ends. Little of that is ever touched, and in malloc's hands other
  /// things would spread over all of it.
  explicit Graph(std::vector<Node>& storage);
  Graph(const Graph&) = delete;
  Graph& operator=(const Graph&) = delete;
  ~Graph() { storage_ = std::move(nodes_); }

  /// A node never moves, so a reference to it stays good.
  Node& operator[](Ref ref) { return nodes_[ref]; }
  const Node& operator[](Ref ref) const { return nodes_[ref]; }
  std::size_t size() const { return nodes_.size(); }

  /// Makes a node, which is not yet in any block's list.
  Ref make(const Node& node);
  Ref constant(std::int64_t bits, Type type = Type::word);
  bool is_constant(Ref ref) const { return nodes_[ref].op == Op::constant; }

  /// Whether it is a constant or one of the two fixed addresses, which need no register of their own.
  bool is_fixed(Ref ref) const { return nodes_[ref].op >= Op::constant && nodes_[ref].op <= Op::frame; }

  Ref add_phi(BlockId block, Type type, std::vector<Ref> inputs);

  /// One for each predecessor.
  std::vector<Ref>& inputs(Ref phi) { return phi_inputs_[static_cast<std::size_t>(nodes_[phi].k)]; }
  const std::vector<Ref>& inputs(Ref phi) const { return const_cast<Graph&>(*this).inputs(phi); }

  BlockId add_block();
  void add_edge(BlockId from, BlockId to);
  void remove_edge(BlockId from, BlockId to);
  Node& last_of(BlockId block) { return nodes_[blocks[block].nodes.back()]; }
  const Node& last_of(BlockId block) const { return nodes_[blocks[block].nodes.back()]; }

  /// Puts a node just before the end of a block.
  void insert_last(BlockId block, Ref ref);

  /// Removes a node. Its users find the other one through `resolve`, or after the next `sweep`.
  void replace(Ref ref, Ref other);
  Ref resolve(Ref ref) const;
  void resolve_operands(Node& node) const;

  /// Drops the removed nodes from their blocks, and resolves every operand.
  void sweep();

  bool dominates(BlockId one, BlockId other) const {
    return blocks[other].first_dominated - blocks[one].first_dominated < blocks[one].dominated_count;
  }
  bool is_header(BlockId block) const { return blocks[block].loop == block; }
  bool is_in_loop(BlockId block, BlockId header) const {
    return blocks[block].position >= blocks[header].position &&
           blocks[block].position < blocks[header].loop_end;
  }

  /// Calls `visit` with each node that this one reads as it runs or exits.
  template <class Visit>
  void each_use(const Node& node, const Visit& visit) const {
    for (const Ref operand : {node.a, node.b, node.c}) {
      if (operand != 0) visit(operand);
    }
    for (const Snapshot::Entry& entry : snapshots[node.snapshot].entries) visit(entry.value);
  }

  std::deque<Block> blocks;        ///< The first is the entry.
  std::vector<BlockId> order;      ///< Each comes after its dominator, and a loop's are together.
  std::deque<Snapshot> snapshots;  ///< The first stands for none.
  Ref base = 0;
  Ref frame = 0;

 private:
  std::vector<Node>& storage_;
  std::vector<Node> nodes_;
  std::deque<std::vector<Ref>> phi_inputs_;
  std::array<Ref, 256> small_words_{};  // Most constants are tags.
  std::unordered_map<std::int64_t, Ref> words_;
  std::unordered_map<std::int64_t, Ref> reals_;
};

/// The text that `--dump=ir` shows.
std::string describe(const Graph& graph);

}  // namespace xeval::core::jit
