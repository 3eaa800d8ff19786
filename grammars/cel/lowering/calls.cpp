// Calls of functions and methods: the language's own, and those of the host and of other languages.

#include "grammars/cel/lowering/lowering.hpp"

namespace xeval::cel {

/// A variable does not hide a function of the language, so only a count that it lacks reaches the host's.
Lowering::Operand Lowering::call(Syntax name, std::string_view function, Syntax arguments) {
  const Position at = name.position();
  std::vector<Operand> operands;
  for (const Syntax argument : arguments) operands.push_back(lower(argument));

  if ((function == "math.greatest" || function == "math.least") && operands.size() > 1)
    return extreme(at, function, operands);
  if (function == "size" && operands.size() == 1) return size(at, operands[0]);
  if (find_function(function, operands.size()) != nullptr) return apply(at, function, operands);
  if (is_outside_function(function)) return outside_call(at, function, operands);

  const bool is_miscounted = !counts_of(function).empty();
  const std::string complaint =
      is_miscounted ? wrong_count(function, operands.size()) : unknown_function(function, Style::function);
  complain(at, complaint, is_miscounted ? Mistake::argument_list : Mistake::unknown_function);
  if (is_miscounted || function.find('.') != std::string_view::npos) return {tree_.fail(at, complaint)};

  // The host may yet define it.
  const Node callee = unit_.get_function(at, function, tree_.fail(at, complaint));
  return {tree_.call(at, callee, exported(at, operands))};
}

Lowering::Operand Lowering::method_call(const Operand& receiver, Syntax suffix) {
  const Position at = suffix.position();
  const std::string_view name = suffix[0].text();
  const std::size_t count = suffix.size() - 1;
  for (const Macro& row : macros) {
    if (row.name == name && row.count == count) return macro(row, receiver, suffix);
  }
  if (name == "size" && count == 0) return size(at, receiver);
  if (std::ranges::find(macros, name, &Macro::name) != macros.end() && !is_outside_function(name))
    complain(at, "the macro '" + std::string(name) + "' cannot take " + counted_arguments(count),
             Mistake::argument_list);

  // This comes before the arguments, which in a misspelt macro have a variable that nothing binds.
  const std::string method = "." + std::string(name);
  if (checks() && counts_of(method).empty() && !is_outside_function(name))
    complain(at, unknown_function(name, Style::method), Mistake::unknown_function);

  std::vector<Operand> operands{receiver};
  for (const Syntax argument : suffix.after(1)) operands.push_back(lower(argument));
  if (find_function(method, operands.size()) != nullptr) return apply(at, method, operands);
  if (is_outside_function(name)) return outside_method_call(at, name, operands);

  if (checks()) complain(at, wrong_count(method, operands.size()), Mistake::argument_list);
  const std::vector<Node> nodes = exported(at, operands);
  return {tree_.send(at, name, nodes.front(), std::span(nodes).subspan(1))};
}

// The language's own

Lowering::Operand Lowering::apply(Position at, std::string_view name, const std::vector<Operand>& operands) {
  if (name == "dyn") return {operands[0].node};
  const Type type = checked(at, name, operands);
  if (const std::optional<Operand> shortcut = with_constant(at, name, operands)) return *shortcut;

  std::vector<Node> nodes;
  nodes.reserve(operands.size());
  for (const Operand& operand : operands) nodes.push_back(operand.node);

  // An object may have a method of the same name, but it has no say in a conversion.
  const bool converts = name == "int" || name == "double" || name == "string";
  return {send(at, name, nodes), type, converts};
}

/// Reads a constant time or pattern once. One that is wrong is left for the run to refuse.
std::optional<Lowering::Operand> Lowering::with_constant(Position at, std::string_view name,
                                                         const std::vector<Operand>& operands) {
  const bool is_pattern = name == "matches" || name == ".matches";
  if (!is_pattern && name != "timestamp" && name != "duration") return std::nullopt;
  const std::optional<ValueRef> text = constant_string(operands.back());
  if (!text) return std::nullopt;

  const auto [made, error] = unit_.constant([&](Call& call) {
    return is_pattern           ? read_pattern(call, *text)
           : name == "duration" ? read_duration(call, text->bytes())
                                : read_timestamp(call, text->bytes());
  });
  if (!made && contract_ != nullptr) unit_.reject(at, error);
  if (!made) return std::nullopt;
  if (is_pattern) return Operand{send(at, "@matches", {operands[0].node, made}), Sort::boolean, true};
  return Operand{made, name == "duration" ? Sort::duration : Sort::timestamp, true};
}

Lowering::Operand Lowering::size(Position at, const Operand& container) {
  return {tree_.size(at, container.node), checked(at, protocol::size, {&container, 1}), container.is_sure};
}

Lowering::Operand Lowering::extreme(Position at, std::string_view name, const std::vector<Operand>& numbers) {
  std::vector<Node> nodes;
  Type type = numbers.front().type;
  for (const Operand& number : numbers) {
    if (!number.type.is(Sort::dyn) && !is_number(number.type.sort()))
      complain(at, "'" + std::string(name) + "' takes numbers, not " + number.type.name());
    type = common(type, number.type);
    nodes.push_back(number.node);
  }
  return {send(at, name, {tree_.list(at, nodes)}), type};
}

Node Lowering::send(Position at, std::string_view name, language::Nodes operands) {
  const std::string& message = find_function(name, operands.size())->message;
  return operands.empty() ? tree_.send(at, message, tree_.nil())
                          : tree_.send(at, message, operands.front(), operands.subspan(1));
}

/// The type of a function's result.
Type Lowering::checked(Position at, std::string_view name, std::span<const Operand> operands) {
  std::array<Type, most_operands> types;
  std::ranges::transform(operands, types.begin(), &Operand::type);
  const std::optional<Type> result =
      result_of(*find_function(name, operands.size()), {types.data(), operands.size()});
  if (!result && checks()) {
    std::array<std::string, most_operands> names;
    std::ranges::transform(types, names.begin(), &Type::name);
    complain(at, no_overload(name, {names.data(), operands.size()}));
  }
  return result.value_or(Type());
}

// The host's, and other languages'

bool Lowering::is_outside_function(std::string_view name) {
  if (contract_ == nullptr) return unit_.has_global(name);
  const std::vector<std::string> names = contract_->functions();
  return std::ranges::find(names, name) != names.end();
}

Lowering::Operand Lowering::outside_call(Position at, std::string_view name,
                                         const std::vector<Operand>& arguments) {
  Type type;
  if (contract_ != nullptr) {
    std::vector<DataType::Kind> kinds;
    kinds.reserve(arguments.size());
    for (const Operand& argument : arguments) kinds.push_back(argument.type.kind());
    type = Type(contract_->call(at, name, kinds));
  }
  return {tree_.call(at, unit_.get_function(at, name), exported(at, arguments)), type};
}

/// `x.f(y)` is `f(x, y)`, unless `x` is an object that has such a method.
Lowering::Operand Lowering::outside_method_call(Position at, std::string_view name,
                                                std::vector<Operand>& operands) {
  if (checks()) return outside_call(at, name, operands);

  // Both ways need each operand, so it waits in a variable.
  const Node node = tree_.with(operands.front().node, [&](Node receiver) {
    tree_.open_block();
    std::vector<Node> statements;
    operands.front().node = receiver;
    for (Operand& operand : std::span(operands).subspan(1)) {
      const Variable variable = tree_.declare("<argument>");
      statements.push_back(tree_.let(variable, std::exchange(operand.node, tree_.get(variable))));
    }
    const std::vector<Node> arguments = exported(at, std::span(operands).subspan(1));
    const Node count = tree_.integer(static_cast<std::int64_t>(arguments.size()));
    statements.push_back(tree_.choose(at, send(at, "@answers", {receiver, tree_.string(name), count}),
                                      tree_.send(at, name, receiver, arguments),
                                      outside_call(at, name, operands).node));
    return tree_.close_block(statements);
  });
  return {node};
}

/// Other languages have one kind of integer.
std::vector<Node> Lowering::exported(Position at, std::span<const Operand> operands) {
  std::vector<Node> nodes;
  nodes.reserve(operands.size());
  for (const Operand& operand : operands)
    nodes.push_back(operand.type.is(Sort::uint) ? send(at, "@export", {operand.node}) : operand.node);
  return nodes;
}

std::string Lowering::unknown_function(std::string_view name, Style style) {
  std::vector<std::string> known = contract_ != nullptr ? contract_->functions() : std::vector<std::string>();
  known.insert(known.end(), function_names(style).begin(), function_names(style).end());
  constexpr auto elsewhere =
      std::to_array<std::pair<std::string_view, std::string_view>>({{"any", "exists"},
                                                                    {"some", "exists"},
                                                                    {"every", "all"},
                                                                    {"len", "size"},
                                                                    {"length", "size"},
                                                                    {"lower", "lowerAscii"},
                                                                    {"toLowerCase", "lowerAscii"},
                                                                    {"upper", "upperAscii"},
                                                                    {"toUpperCase", "upperAscii"}});
  const auto* habit = std::ranges::find(elsewhere, name, &decltype(elsewhere)::value_type::first);
  return (style == Style::method ? "there is no method '" : "there is no function '") + std::string(name) +
         "'" +
         (habit != elsewhere.end() ? "; did you mean '" + std::string(habit->second) + "'?"
                                   : library::did_you_mean(name, known));
}

}  // namespace xeval::cel
