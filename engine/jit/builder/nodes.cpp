// Adding nodes to the block of the current path. They are folded as they are added.

#include "engine/jit/builder/builder.hpp"
#include "engine/jit/passes.hpp"

namespace xeval::core::jit {

Ref Builder::add(Node node) {
  if (state_.is_dead) return number(0);
  if (is_pure(node.op) || node.op == Op::load || node.op == Op::store) {
    if (const Ref same = fold(graph_, node)) return same;
  }
  node.block = state_.block;
  return graph_.blocks[state_.block].nodes.emplace_back(graph_.make(node));
}

Ref Builder::address(const void* pointer) {
  const Ref ref = number(std::bit_cast<std::int64_t>(pointer));
  graph_[ref].is_address = true;
  return ref;
}

Ref Builder::keep(const Object* object) {
  unit_.constants.push_back(object);
  return address(object);
}

Ref Builder::pure(Op op, Ref a, Ref b, Ref c) {
  const bool is_real = (op >= Op::real_add && op <= Op::to_real) || op == Op::as_real;
  return add({.op = op, .type = is_real ? Type::real : Type::word, .a = a, .b = b, .c = c});
}

Ref Builder::truth_of(Test test) {
  return add({.op = Op::compare, .type = Type::word, .condition = test.condition, .a = test.a, .b = test.b});
}

Known Builder::boolean(Test test) {
  static_assert(static_cast<int>(Tag::yes) == static_cast<int>(Tag::no) + 1);
  const Ref truth = truth_of(test);
  if (graph_.is_constant(truth)) return constant(Value::boolean(graph_[truth].k != 0));
  return {.tag = pure(Op::add, truth, number(static_cast<int>(Tag::no))), .tags = boolean_tags};
}

Ref Builder::load(Ref base, std::int64_t offset, Memory memory, Ref proof, std::uint8_t width) {
  return add({.op = Op::load,
              .type = Type::word,
              .memory = memory,
              .width = width,
              .a = base,
              .proof = proof,
              .k = offset});
}

Ref Builder::load(const Address& place, std::int64_t part, Type type) {
  return add({.op = Op::load,
              .type = type,
              .memory = place.memory,
              .width = 8,
              .key = place.key,
              .a = place.base,
              .proof = place.proof,
              .k = place.offset + part});
}

void Builder::store(Ref base, std::int64_t offset, Memory memory, Ref value, std::uint8_t width) {
  add({.op = Op::store, .memory = memory, .width = width, .a = base, .b = value, .k = offset});
}

void Builder::store(const Address& place, const Known& value) {
  for (const auto& [part, word] : {std::pair{Offsets::bits, bits_of(value)}, {Offsets::tag, tag_of(value)}}) {
    add({.op = Op::store,
         .memory = place.memory,
         .width = 8,
         .key = place.key,
         .a = place.base,
         .b = word,
         .k = place.offset + part});
  }
}

// Adds to a number in memory, and returns what that was. A narrow one wraps around, for later loads too.
Ref Builder::change(Ref base, std::int64_t offset, Memory memory, std::int64_t amount, std::uint8_t width) {
  const Ref old = load(base, offset, memory, anchor(), width);
  const Ref sum = pure(Op::add, old, number(amount));
  store(base, offset, memory, width == 8 ? sum : pure(Op::bit_and, sum, number(UINT32_MAX)), width);
  return old;
}

Ref Builder::call_helper(helpers::Helper helper, Ref a, Ref b, Memory changes) {
  return add({.op = Op::helper,
              .type = Type::word,
              .memory = changes,
              .a = a,
              .b = b,
              .k = std::bit_cast<std::int64_t>(helper)});
}

// Whoever asks for an object has made sure that it outlives the unit.
Known Builder::constant(Value value) {
  Known known =
      Known::of(value.tag(), graph_.constant(value.as_int(), value.is_double() ? Type::real : Type::word));
  if (!value.is_object()) return known;
  known.bits = address(value.as_object());
  known.layout = value.as_object()->layout;
  known.klass = value.as_object()->klass;
  if (value.is<Closure>()) known.code = &Code::of(value.as<Closure>());
  return known;
}

Ref Builder::tag_of(const Known& value) {
  return value.only_tag() ? number(static_cast<std::int64_t>(*value.only_tag())) : value.tag;
}

void Builder::end_block(Node last, std::initializer_list<BlockId> successors) {
  add(last);
  for (const BlockId next : successors) graph_.add_edge(state_.block, next);
}

// Goes on in a block where the test holds, and returns the one where it does not.
BlockId Builder::fork(Test test, Ref proof) {
  if (state_.is_dead) return no_block;
  const BlockId holds = graph_.add_block();
  const BlockId fails = graph_.add_block();
  end_block({.op = Op::branch, .condition = test.condition, .a = test.a, .b = test.b}, {holds, fails});
  for (const BlockId side : {fails, holds}) {
    state_.block = side;
    const Condition condition = side == holds ? test.condition : opposite(test.condition);
    last_assumption_ =
        add({.op = Op::assume, .condition = condition, .a = test.a, .b = test.b, .proof = proof});
  }
  return fails;
}

Ref Builder::join(std::span<const Way> ways) {
  if (state_.is_dead) return number(0);
  const BlockId block = graph_.add_block();
  std::vector<Ref> inputs;
  for (const Way& way : ways) {
    state_.block = way.block;
    end_block({.op = Op::jump}, {block});
    inputs.push_back(way.value);
  }
  state_.block = block;
  return inputs[0] != 0 ? graph_.add_phi(block, Type::word, std::move(inputs)) : 0;
}

}  // namespace xeval::core::jit
