// Compiling sends, and the operations that are sends with a fast path.

#include "engine/compiler/function_compiler.hpp"
#include "engine/vm/reciprocal.hpp"

namespace xeval::core {
namespace {

Form form_of(const NodeData& operand) {
  if (operand.kind != NodeKind::constant) return Form::in_register;
  return operand.value.is_int() ? Form::integer : operand.value.is_double() ? Form::real : Form::in_register;
}

// The primitive that gives the same answer with its operands the other way round.
std::optional<Primitive> mirrored(Primitive primitive) {
  switch (primitive) {
    case Primitive::add:
    case Primitive::multiply:
    case Primitive::bit_and:
    case Primitive::bit_or:
    case Primitive::bit_xor:
    case Primitive::equal:
    case Primitive::not_equal: return primitive;
    case Primitive::less: return Primitive::greater;
    case Primitive::less_equal: return Primitive::greater_equal;
    case Primitive::greater: return Primitive::less;
    case Primitive::greater_equal: return Primitive::less_equal;
    default: return std::nullopt;
  }
}

}  // namespace

FunctionCompiler::Operation FunctionCompiler::prepare_operation(const NodeData& node) {
  Operation operation{static_cast<Primitive>(node.number), {}, {}, {.selector = &node.value.as<Selector>()}};
  Node left = tree_.children(node)[0];
  Node right = tree_.children(node)[1];

  // Only the right operand can be a constant in the instruction.
  const std::optional<Primitive> mirror = mirrored(operation.primitive);
  if (mirror && form_of(tree_[left]) != Form::in_register && form_of(tree_[right]) == Form::in_register) {
    std::swap(left, right);
    operation.primitive = *mirror;
    operation.note.is_swapped = true;
  }

  operation.form = form_of(tree_[right]);
  operation.operands.b = operand(left, {&right, 1}).offset();
  if (operation.form == Form::in_register) {
    operation.operands.c = operand(right).offset();
  } else {
    operation.operands.k = tree_[right].value.bits();
  }
  locate(node);
  return operation;
}

void FunctionCompiler::operation(const NodeData& node, Register place) {
  Operation operation = prepare_operation(node);
  operation.operands.a = place.offset();
  if (operation.form == Form::integer && reciprocal::serves(operation.primitive)) {
    operation.operands.set_multiplier(reciprocal::multiplier(operation.operands.large<std::int64_t>()));
  }
  out_.emit(operator_opcode(operation.primitive, operation.form), operation.operands, operation.note);
}

// Negation, size, and the reading and writing of items and members.
void FunctionCompiler::access(const NodeData& node, Register place) {
  const Children children = tree_.children(node);
  const Indexing indexing = unpack_indexing(node.number);
  Instruction operands{.a = place.offset(), .b = operand(children[0], children.subspan(1)).offset()};
  if (node.kind == NodeKind::get_index || node.kind == NodeKind::set_index) {
    operands.c = operand(children[1], children.subspan(2)).offset();
    operands.k = indexing.origin;
  } else if (children.size() > 1) {
    operands.k = out_.member_site(&tree_[children[1]].value.as<String>());
  }
  if (children.size() > 2) operands.d = operand(children[2]).offset();

  Opcode opcode = Opcode::negate;
  switch (node.kind) {
    case NodeKind::size: opcode = Opcode::size; break;
    case NodeKind::get_index:
      opcode = indexing.gives_characters ? Opcode::get_character : Opcode::get_index;
      break;
    case NodeKind::set_index:
      opcode = indexing.store_gives_list ? Opcode::set_item : Opcode::set_index;
      break;
    case NodeKind::get_member: opcode = Opcode::get_member; break;
    case NodeKind::set_member: opcode = Opcode::set_member; break;
    default: assert(node.kind == NodeKind::negate);
  }
  locate(node);
  out_.emit(opcode, operands, {.selector = &node.value.as<Selector>()});
}

void FunctionCompiler::send(const NodeData& node, Register place) {
  const Children arguments = tree_.children(node).subspan(1);
  auto& selector = node.value.as<Selector>();

  // The instruction itself puts the target into the frame's first two slots.
  const Register frame = free_;
  const Register target = operand(tree_.children(node)[0], arguments);
  free_ = frame;
  take_registers(2);
  for (const Node argument : arguments) compile(argument, Destination::into(take_registers()));

  locate(node);
  const Opcode opcode = selector.text() == protocol::call ? Opcode::call : Opcode::send;
  out_.emit(opcode, {.a = place.offset(),
                     .b = frame.offset(),
                     .c = target.offset(),
                     .d = selector.arity,
                     .k = out_.send_site(&selector)});
}

// A send that may have a receiver apart from its target, and a class to start in. If it is general, its
// selector and start are computed, and it may have a shape.
void FunctionCompiler::send_apart(const NodeData& node, Register place) {
  const bool is_general = node.kind == NodeKind::send_general;
  const Children children = tree_.children(node);
  const Children arguments = children.subspan(is_general ? 4 : 3);
  const Register selector = take_registers(is_general ? 2 : 0);
  const Register frame = take_registers(2);

  if (children[0]) compile(children[0], Destination::into(frame + 1));
  compile(children[1], Destination::into(frame));
  if (!children[0]) deliver(frame, Destination::into(frame + 1));
  if (is_general) {
    compile(children[2], Destination::into(selector));
    compile(children[3], Destination::into(selector + 1));  // A part that was left out compiles as nil.
  }
  for (const Node argument : arguments) compile(argument, Destination::into(take_registers()));

  locate(node);
  const std::uint64_t large =
      is_general ? out_.constant(node.value)
                 : out_.send_site(&node.value.as<Selector>(), tree_[children[2]].value.to<Class>());
  out_.emit(is_general ? Opcode::send_general : Opcode::send_as,
            {.a = place.offset(),
             .b = frame.offset(),
             .d = static_cast<std::int32_t>(arguments.size()),
             .k = large});
}

}  // namespace xeval::core
