// Compiling variables, and the closures and objects that capture them.
//
// A variable's holder is the register, capture or field in which this function has it. That holds the
// value itself, or the cell if the variable needs one.

#include "engine/compiler/function_compiler.hpp"

namespace xeval::core {

std::int32_t Captures::index_of(Variable variable) {
  const auto [entry, is_new] = indexes.try_emplace(variable.index, variables.size());
  if (is_new) variables.push_back(variable);
  return entry->second;
}

void FunctionCompiler::bind_parameters() {
  for (const Variable variable : tree_[index_].slots) {
    const Register place = variables_[variable.index] = take_registers();
    if (tree_[variable].needs_cell())
      out_.emit(Opcode::make_cell, {.a = place.offset(), .b = place.offset()});
    enter_scope(variable);
  }
}

void FunctionCompiler::declare_variables(Label block) {
  for (Variable variable = tree_[block].first_variable; variable; variable = tree_[variable].next) {
    const VariableData& data = tree_[variable];
    const Register place = variables_[variable.index] = take_registers();
    if (!data.has_let || data.needs_cell())
      load(data.options.starts_unset ? Value::unset() : Value::nil(), place);
    if (data.needs_cell()) out_.emit(Opcode::make_cell, {.a = place.offset(), .b = place.offset()});
    if (!data.has_let) enter_scope(variable);
  }
}

void FunctionCompiler::enter_scope(Variable variable) {
  if (code_.is_library() || !tree_.language.shows_variables) return;
  const auto index = static_cast<std::uint32_t>(variables_.at(variable.index).index);
  code_.locals.push_back(
      {tree_[variable].name, out_.scope, index, Local::Home::frame, tree_[variable].needs_cell()});
  out_.scope = static_cast<std::uint32_t>(code_.locals.size());
}

Register FunctionCompiler::holder(Variable variable) {
  if (is_local(variable)) return variables_.at(variable.index);
  const Register place = take_registers();
  load_holder(variable, place);
  return place;
}

void FunctionCompiler::load_holder(Variable variable, Register place) {
  if (is_local(variable)) {
    deliver(variables_.at(variable.index), Destination::into(place));
    return;
  }
  const Opcode opcode = captures_.home == Local::Home::closure ? Opcode::get_capture : Opcode::get_field;
  out_.emit(opcode, {.a = place.offset(), .c = captures_.index_of(variable)});
}

void FunctionCompiler::get(const NodeData& node, Register place) {
  const Variable variable{node.number};
  const bool is_cell = tree_[variable].needs_cell();
  if (const Node fallback = tree_.children(node)[0]) {
    load_or_else(is_cell ? Opcode::get_cell_if_set : Opcode::move_if_set, {.b = holder(variable).offset()},
                 fallback, place);
  } else if (!is_cell) {
    load_holder(variable, place);
  } else if (!is_local(variable) && captures_.home == Local::Home::closure) {
    out_.emit(Opcode::get_captured_cell, {.a = place.offset(), .c = captures_.index_of(variable)});
  } else {
    out_.emit(Opcode::get_cell, {.a = place.offset(), .b = holder(variable).offset()});
  }
}

void FunctionCompiler::get_cell(const NodeData& node, Register place) {
  const Children children = tree_.children(node);
  const bool is_global = tree_[children[0]].kind == NodeKind::constant;
  Instruction operands{.a = place.offset()};
  if (is_global) {
    operands.k = out_.constant(tree_[children[0]].value);
  } else {
    operands.b = operand(children[0]).offset();
  }
  if (children[1]) {
    load_or_else(is_global ? Opcode::get_global_if_set : Opcode::get_cell_if_set, operands, children[1],
                 place);
  } else {
    out_.emit(is_global ? Opcode::get_global : Opcode::get_cell, operands);
  }
}

void FunctionCompiler::load_or_else(Opcode opcode, Instruction operands, Node fallback, Register place) {
  const Target if_unset = out_.new_target();
  const Target end = out_.new_target();
  operands.a = place.offset();
  out_.emit_jump(opcode, if_unset, operands);
  out_.aside([&] {
    out_.bind(if_unset);
    compile(fallback, Destination::into(place));
    out_.jump(end);
  });
  out_.bind(end);
}

void FunctionCompiler::set(const NodeData& node, Destination destination) {
  const Variable variable{node.number};
  const Node value = tree_.children(node)[0];
  if (is_in_register(variable)) {
    const Register place = variables_.at(variable.index);
    compile(value, Destination::into(place));
    deliver(place, destination);
  } else {
    const Register place = operand(value);
    store(variable, place);
    deliver(place, destination);
  }
}

void FunctionCompiler::store(Variable variable, Register value) {
  if (is_in_register(variable)) {
    deliver(value, Destination::into(variables_.at(variable.index)));
  } else if (!is_local(variable) && captures_.home == Local::Home::closure) {
    out_.emit(Opcode::set_captured_cell, {.b = value.offset(), .c = captures_.index_of(variable)});
  } else {
    out_.emit(Opcode::set_cell, {.b = holder(variable).offset(), .c = value.offset()});
  }
}

void FunctionCompiler::set_in_object(const NodeData& node, Destination destination) {
  const Children children = tree_.children(node);
  const bool is_global = node.kind == NodeKind::set_cell && tree_[children[0]].kind == NodeKind::constant;
  const Register owner = is_global ? Register{} : operand(children[0], children.subspan(1));
  const Register value = operand(children[1]);
  if (is_global) {
    out_.emit(Opcode::set_global, {.b = value.offset(), .k = out_.constant(tree_[children[0]].value)});
  } else if (node.kind == NodeKind::set_cell) {
    out_.emit(Opcode::set_cell, {.b = owner.offset(), .c = value.offset()});
  } else {
    out_.emit(Opcode::set_field,
              {.b = owner.offset(), .c = static_cast<std::int32_t>(node.number), .d = value.offset()});
  }
  deliver(value, destination);
}

Register FunctionCompiler::row_of(const Captures& captures) {
  if (captures.variables.size() == 1) return holder(captures.variables[0]);
  const Register first = free_;
  for (const Variable variable : captures.variables) load_holder(variable, take_registers());
  return first;
}

void FunctionCompiler::closure(const NodeData& node, Register place) {
  Captures captures;
  const Code* code = std::make_unique<FunctionCompiler>(tree_, node, captures)->compile();
  const Register first = row_of(captures);
  const auto count = static_cast<std::int32_t>(captures.variables.size());
  locate(node);
  out_.emit(Opcode::make_closure,
            {.a = place.offset(), .b = first.offset(), .c = count, .k = out_.constant(code)});
}

void FunctionCompiler::object(const NodeData& node, Register place) {
  auto& klass = node.value.as<Class>();
  Captures captures{Local::Home::target};
  for (Children pair = tree_.children(node); !pair.empty(); pair = pair.subspan(2)) {
    Code* code = std::make_unique<FunctionCompiler>(tree_, tree_[pair[1]], captures)->compile();
    klass.define(&tree_[pair[0]].value.as<Selector>(),
                 make_closure(runtime_.heap, tree_.language.function_class(), code));
  }
  klass.fields.resize(captures.variables.size());

  const Register of_class = take_registers();
  load(&klass, of_class);
  const Register first = row_of(captures);
  const auto count = static_cast<std::int32_t>(captures.variables.size());
  locate(node);
  out_.emit(Opcode::make_instance,
            {.a = place.offset(), .b = first.offset(), .c = count, .d = of_class.offset()});
}

}  // namespace xeval::core
