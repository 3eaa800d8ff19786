#include "grammars/elam/lowering/rule/checker.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "engine/text/ascii.hpp"
#include "engine/text/phrases.hpp"
#include "grammars/elam/lowering/rule/signatures.hpp"
#include "grammars/elam/syntax/lexer.hpp"

namespace xeval::core::elam {
namespace {

class Checker {
  using TypeKind = DataType::Kind;
  using Mistake = language::Contract::Mistake;

 public:
  Checker(Runtime& runtime, const Dialect& dialect, rule::Contract& contract)
      : runtime_(runtime), dialect_(dialect), contract_(contract), signatures_(dialect) {}

  void check_whole(Form expression) {
    const Typed whole = check(expression);
    const TypeKind wanted = contract_.wanted_result();
    const bool wants_number = wanted == TypeKind::integer || wanted == TypeKind::number;
    const bool counts =
        wants_number && whole.kind() == TypeKind::boolean && dialect_.values.booleans_are_numbers;
    contract_.check_result(first_token(dialect_, expression), counts ? TypeKind::number : whole.kind());
  }

 private:
  struct Local {
    std::string key;
    Typed value;
  };

  Typed check(Form form) {
    check_stack();
    runtime_.work(dialect_.lexing_cost);
    switch (form.kind()) {
      case Kind::number: return typed_as(TypeKind::number);
      case Kind::string:
        return {&DataType::of(TypeKind::string), std::ranges::none_of(text_in(form), ascii::is_digit)};
      case Kind::name:
      case Kind::chain: return chain(form);
      case Kind::call: return call(form[0], {}, form[1]);
      case Kind::operation: return operation(form);
      case Kind::items: return list(form);
      case Kind::entries: return map(form);
      case Kind::lambda: return lambda(form, {});
      default: return {};
    }
  }

  std::string text_in(Form string) const {
    return string_of(dialect_, contract_.source(), string.position(), string.text());
  }

  /// Without a schema the run finds the same mistake, if it gets there.
  Typed complain(Position at, std::string message, Mistake mistake = Mistake::type_mismatch) {
    if (contract_.has_schema()) contract_.reject(at, std::move(message), mistake);
    return {};
  }

  Typed refuse_operands(Position at, std::string_view name, Run<Typed> operands) {
    constexpr std::size_t most_shown = 6;
    std::string found;
    for (std::size_t i = 0; i < std::min(operands.size(), most_shown); ++i) {
      found += i == 0 ? "" : i + 1 == operands.size() ? " and " : ", ";
      const TypeKind item = Signatures::item_of(operands[i]).kind();
      found += operands[i].is_lambda   ? "a function"
               : item == TypeKind::any ? std::string(name_of(operands[i].kind()))
                                       : fmt::format("a list in which each item is {}", name_of(item));
    }
    return complain(
        at, fmt::format("{} cannot take {}", name.empty() ? "a product" : fmt::format("'{}'", name), found));
  }

  // Names, members and indexes

  const Local* find_local(std::string_view name) const {
    runtime_.work(locals_.size());
    const auto local = std::ranges::find(locals_.rbegin(), locals_.rend(), dialect_.fold(name), &Local::key);
    return local != locals_.rend() ? &*local : nullptr;
  }

  void bind(Form name, Typed value) {
    locals_.push_back({dialect_.fold(name_of(dialect_, name.text())), value});
  }

  static Typed type_of(const Constant& constant) {
    const Constant::Meaning& value = constant.value;
    if (std::holds_alternative<std::monostate>(value)) return typed_as(TypeKind::null);
    if (std::holds_alternative<bool>(value)) return typed_as(TypeKind::boolean);
    return constant.body() != nullptr || std::holds_alternative<MakeValue>(value)
               ? Typed()
               : typed_as(TypeKind::number);
  }

  /// Starts the path if the name is an input.
  Typed head(Form form, std::vector<std::string>& path) {
    if (!form.is(Kind::name)) return check(form);
    const std::string name = name_of(dialect_, form.text());
    if (const Local* local = find_local(name)) return local->value;
    const Constant* constant = contract_.declares(name) ? nullptr : dialect_.find_constant(name);
    if (constant != nullptr) return type_of(*constant);
    path.push_back(name);
    return {&contract_.input(form.position(), name)};
  }

  Typed chain(Form form) {
    constexpr std::size_t longest_owner = 60;
    const bool has_steps = form.is(Kind::chain);
    const std::uint32_t start = first_token(dialect_, form).offset;
    std::vector<std::string> path;
    Typed value = head(has_steps ? form[0] : form, path);
    bool is_on_path = !path.empty();
    for (std::size_t i = 1; has_steps && i < form.size(); ++i) {
      const Form step = form[i];
      const std::string owner =
          abridged(ascii::trimmed(contract_.source().text().substr(start, step[0].position().offset - start)),
                   longest_owner);
      const bool is_member = step.is(Kind::member) && step.size() == 2;
      is_on_path &= is_member && (value.kind() == TypeKind::any || value.kind() == TypeKind::object);
      if (is_on_path) path.push_back(name_of(dialect_, step[1].text()));
      value = is_member ? member(step[1].position(), value, owner, name_of(dialect_, step[1].text()))
              : step.is(Kind::index) ? index(value, owner, step)
                                     : call(step[1], value, step[2]);
    }
    contract_.note_path(std::vector<std::string_view>(path.begin(), path.end()));
    return value;
  }

  static bool may_have_methods(Typed value) {
    return value.kind() == TypeKind::any || value.kind() == TypeKind::timestamp ||
           value.kind() == TypeKind::duration;
  }

  // The member of a list is the list of its items' members. A list may be of its own type, so only one level
  // of that is followed.
  Typed member(Position at, Typed object, const std::string& owner, std::string_view name) {
    if (may_have_methods(object)) return {};
    if (object.kind() != TypeKind::list) return {&contract_.member(at, *object.type, owner, name)};
    const Typed item = Signatures::item_of(object);
    return signatures_.list_of(item.kind() == TypeKind::list ? Typed()
                                                             : member(at, item, "an item of " + owner, name));
  }

  Typed index(Typed container, const std::string& owner, Form step) {
    const Position at = step[0].position();
    const Typed key = check(step[1]);
    const Form written = step[1].is(Kind::operation) && step[1].size() == 1 ? step[1][0] : step[1];
    if (written.is(Kind::string)) return member(written.position(), container, owner, text_in(written));

    switch (container.kind()) {
      case TypeKind::object:
        return container.type->fields.empty() && container.type->item != nullptr ? Typed{container.type->item}
                                                                                 : Typed();
      case TypeKind::list:
        if (key.kind() == TypeKind::any || key.kind() == TypeKind::string)
          return {};  // It may name a member.
        [[fallthrough]];
      case TypeKind::string:
        if (!signatures_.may_be_number(key))
          return complain(at,
                          fmt::format("an index of {} must be a number, not {}", owner, name_of(key.kind())));
        return container.kind() == TypeKind::list ? Signatures::item_of(container) : Typed{container.type};
      default:
        if (may_have_methods(container)) return {};
        return complain(at, fmt::format("{} is {}, and has no items", owner, name_of(container.kind())));
    }
  }

  // Literals

  Typed list(Form form) {
    std::optional<Typed> item;
    for (const Form part : form) {
      const Typed next = check(part);
      item = Signatures::either(item.value_or(next), next);
    }
    return signatures_.list_of(item.value_or(Typed()));
  }

  // A key that is a name may stand for its text. Any input that it does read counts as read whole.
  Typed map(Form form) {
    for (std::size_t i = 0; i < form.size(); ++i) {
      if (i % 2 == 1 || !form[i].is(Kind::name)) check(form[i]);
    }
    return typed_as(TypeKind::object);
  }

  Typed lambda(Form form, Typed argument) {
    const std::size_t outer = locals_.size();
    if (form[0].is(Kind::name)) bind(form[0], argument);
    for (const Form parameter : form[0]) bind(parameter, form[0].size() == 1 ? argument : Typed());
    const Typed result = check(form[1]);
    locals_.resize(outer);
    return {.type = result.is_lambda ? Typed().type : result.type, .is_lambda = true};
  }

  // Operators and calls

  void refuse_effect(Position at, std::string_view name, const Callee& callee) {
    if (callee.builtin != nullptr && callee.builtin->has_effect)
      contract_.reject(at, fmt::format("a rule has no effects, so it cannot use '{}'", name),
                       Mistake::unknown_function);
  }

  Typed operation(Form form) {
    std::vector<Typed> middles;
    const auto apply = [this](const DialectOperator& entry, Position at, std::span<const Typed> operands) {
      for (const Row& row : entry.rows) refuse_effect(at, entry.name, row.callee);
      const std::optional<Typed> result = signatures_.apply(entry, operands);
      return result ? *result : refuse_operands(at, entry.name, operands);
    };
    Grouper<DialectOperator, Typed, Combiner<Typed, decltype(apply)>> grouper({apply, middles});
    for (std::size_t i = 0; i < form.size(); ++i) {
      const Form part = form[i];
      if (!part.is(Kind::prefix) && !part.is(Kind::follower)) {
        grouper.operand(check(part));
        continue;
      }
      const DialectOperator& entry = operator_of(dialect_, part);
      grouper.add(entry, part.position());
      if (entry.role == Role::ternary) middles.push_back(check(form[++i]));
    }
    return grouper.finish();
  }

  Typed let(Form arguments) {
    const std::size_t outer = locals_.size();
    for (std::size_t i = 0; i + 1 < arguments.size(); i += 2) bind(arguments[i], check(arguments[i + 1]));
    const Typed result = check(arguments.back());
    locals_.resize(outer);
    return result;
  }

  std::optional<Function> find_function(const std::string& name) const {
    if (contract_.has_function(name)) return {};
    const Function* own = dialect_.find_function(name);
    return own != nullptr ? *own : dialect_.find_library_function(name);
  }

  /// Whether the argument of a built-in that takes a function is the bare name of one.
  bool names_function(Form form) {
    if (!form.is(Kind::name)) return false;
    const std::string name = name_of(dialect_, form.text());
    if (find_local(name) != nullptr) return false;
    const std::optional<Function> function = find_function(name);
    if (function) refuse_effect(form.position(), name, function->callee);
    return function || contract_.has_function(name);
  }

  Typed call(Form callee, std::optional<Typed> receiver, Form arguments) {
    const Position at = callee.position();
    const std::string name = name_of(dialect_, callee.text());
    const std::optional<Function> function = find_function(name);
    const Builtin* builtin = function ? function->callee.builtin : nullptr;
    if (function) refuse_effect(at, name, function->callee);
    if (builtin != nullptr && builtin->control == Control::let && !receiver) return let(arguments);

    std::vector<Typed> operands;
    if (receiver) operands.push_back(*receiver);
    const bool walks = builtin != nullptr && (builtin->takes_function || builtin->is_summary);
    for (const Form argument : arguments) {
      const bool takes_items =
          walks && operands.size() == 1 &&
          (argument.is(Kind::lambda) || (builtin->takes_function && names_function(argument)));
      operands.push_back(!takes_items                ? check(argument)
                         : argument.is(Kind::lambda) ? lambda(argument, Signatures::item_of(operands[0]))
                                                     : Typed{.is_lambda = true});
    }
    if (receiver && may_have_methods(*receiver)) return {};
    if (!function) return call_other(at, name, operands);

    if (!function->callee.takes(operands.size())) {
      return complain(at,
                      fmt::format("'{}' takes {}, not {}, the first of which stands before it", name,
                                  text_of(function->callee.counts()), operands.size()),
                      Mistake::argument_list);
    }
    const std::optional<Typed> result = signatures_.apply(function->callee, operands);
    return result ? *result : refuse_operands(at, name, operands);
  }

  Typed call_other(Position at, const std::string& name, Run<Typed> operands) {
    if (contract_.has_function(name)) {
      std::vector<TypeKind> kinds;
      for (const Typed operand : operands)
        kinds.push_back(operand.is_lambda ? TypeKind::any : operand.kind());
      return {&contract_.call(at, name, kinds)};
    }
    if (find_local(name) != nullptr || !contract_.has_schema()) return {};
    Suggestion hint(name);
    for (const auto& [key, function] : dialect_.functions) hint.consider(function.name);
    for (const std::string_view known : dialect_.library_names()) hint.consider(known);
    for (const std::string& known : contract_.functions()) hint.consider(known);
    return complain(at, fmt::format("unknown function '{}'{}", name, hint.text()), Mistake::unknown_function);
  }

  Runtime& runtime_;
  const Dialect& dialect_;
  rule::Contract& contract_;
  Signatures signatures_;
  std::vector<Local> locals_;
};

}  // namespace

void check_rule(Runtime& runtime, const Dialect& dialect, rule::Contract& contract, Form expression) {
  Checker(runtime, dialect, contract).check_whole(expression);
}

}  // namespace xeval::core::elam
