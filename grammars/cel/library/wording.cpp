// Error messages, which are the same whether the checker or a run finds the mistake.

#include "grammars/cel/library/library.hpp"

namespace xeval::cel {
namespace {

std::string listed(std::span<const std::string> types) {
  std::string text;
  for (const std::string& type : types) text += (text.empty() ? "" : ", ") + type;
  return text;
}

bool names_number(std::string_view type) { return type == "int" || type == "uint" || type == "double"; }

}  // namespace

std::string no_overload(std::string_view name, std::span<const std::string> types) {
  if (name == protocol::truth) return "expected a bool, found " + types[0];
  if (name == protocol::negate) return "no overload for -" + types[0];
  if (name == protocol::size) return "no overload for size(" + types[0] + ")";
  if (name == protocol::get_member) return types[0] + " has no fields";
  if (name == "@items") return "a macro walks a list or a map, not " + types[0];
  if (name == "@present") return "expected an optional, found " + types[0];
  if (name == "@matches") return "no overload for " + types[0] + ".matches(string)";
  if (name == "_[_]" || name == "_[?_]") return "no overload for " + types[0] + "[" + types[1] + "]";
  if (name == "_in_") return "no overload for " + types[1] + " in " + types[0];
  if (name.starts_with('_')) {
    const bool mixes = names_number(types[0]) && names_number(types[1]) && types[0] != types[1];
    return "no overload for " + types[0] + " " + std::string(name.substr(1, name.size() - 2)) + " " +
           types[1] + (mixes ? "; convert one side with int(), uint() or double()" : "");
  }
  if (name == ".contains" && (types[0].starts_with("list") || types[0].starts_with("map")))
    return "no overload for " + types[0] + ".contains(" + types[1] + "); did you mean 'in'?";
  if (name.starts_with('.'))
    return "no overload for " + types[0] + std::string(name) + "(" + listed(types.subspan(1)) + ")";
  return "no overload for " + std::string(name) + "(" + listed(types) + ")";
}

std::string wrong_count(std::string_view name, std::size_t count) {
  const std::size_t receiver = name.starts_with('.') ? 1 : 0;
  std::string counts;
  for (const std::size_t taken : counts_of(name))
    counts += (counts.empty() ? "" : " or ") + std::to_string(taken - receiver);
  return "'" + std::string(name.substr(receiver)) + "' takes " + counts +
         (counts == "1" ? " argument" : " arguments") + ", not " + std::to_string(count - receiver);
}

std::string counted_arguments(std::size_t count) {
  return std::to_string(count) + (count == 1 ? " argument" : " arguments");
}

std::string wrong_key(const std::string& type) {
  return "a key must be a string, an int, a uint or a bool, not " + type;
}

std::string word(const library::Refusal& refusal) {
  using Kind = library::Refusal::Kind;
  const std::string type = short_type_name(refusal.receiver);
  const std::string name(refusal.message);
  const std::string arguments = counted_arguments(refusal.count);
  if (name == protocol::call) {
    if (refusal.kind == Kind::no_method) return type + " cannot be called";
    return "'" + std::string(refusal.receiver.function_name().value_or(type)) + "' cannot take " + arguments;
  }
  if (refusal.kind == Kind::wrong_type)
    return "'" + name + "' of " + type + " cannot take " + short_type_name(refusal.argument);
  if (refusal.kind == Kind::wrong_count) return "'" + name + "' of " + type + " cannot take " + arguments;
  if (!counts_of("." + name).empty()) return wrong_count("." + name, refusal.count + 1);

  // To a foreign object, a field is a message without arguments.
  std::vector<std::string> known = function_names(Style::method);
  if (sort_of(refusal.receiver) == Sort::object) {
    known.clear();
    for (const auto& method : refusal.receiver.methods()) known.emplace_back(method.name);
    if (refusal.count == 0)
      return type + " has no field or method '" + name + "'" + library::did_you_mean(name, known);
  }
  return type + " has no method '" + name + "' with " + arguments + library::did_you_mean(name, known);
}

}  // namespace xeval::cel
