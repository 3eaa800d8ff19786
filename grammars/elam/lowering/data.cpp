// Lowers what reads and makes structured data: members, methods, indexes, and the literals of lists and maps.

#include <fmt/core.h>

#include "engine/text/ascii.hpp"
#include "engine/text/utf8.hpp"
#include "grammars/elam/lowering/expression.hpp"
#include "grammars/elam/lowering/spreadsheet.hpp"
#include "grammars/elam/syntax/lexer.hpp"

namespace xeval::core::elam {

// A node that is no leaf begins with the space and the comments before its first token.
Position ExpressionLowering::start_of(Form form) const {
  constexpr std::size_t longest_closer = 8;  // A search takes its size times that of the text.
  std::string_view rest = form.text();
  while (true) {
    rest.remove_prefix(dialect_.chars.space.span(rest));
    const auto [opener, closer] = dialect_.comment_at(rest);
    const std::size_t end =
        opener != 0 && closer.size() <= longest_closer ? rest.find(closer, opener) : rest.npos;
    if (end == rest.npos) return {static_cast<std::uint32_t>(rest.data() - source_.text().data())};
    rest.remove_prefix(end + closer.size());
  }
}

Node ExpressionLowering::text_between(Position start, Position end) {
  constexpr std::size_t longest = 60;
  const std::string_view text = source_.text().substr(start.offset, end.offset - start.offset);
  if (text.size() > longest || ascii::trimmed(text).find('\n') != std::string_view::npos) return tree_.nil();
  return emitter_.text(ascii::trimmed(text));
}

// Each step has the one before it as its first operand, where nesting adds no height.
Operand ExpressionLowering::lower_chain(Form form) {
  const Position start = start_of(form);
  Node value = emitter_.value(start, lower_part(form[0]));
  for (const Form step : form.after(1)) {
    runtime_.work(1);
    const Node owner = text_between(start, step[0].position());
    value = tree_.with(value, [&](Node object) { return lower_step(step, object, owner); });
  }
  return {value};
}

Node ExpressionLowering::lower_step(Form step, Node object, Node owner) {
  const Position sign = step[0].position();
  if (step.is(Kind::index)) {
    const Node index = emitter_.value(sign, lower_nested(step[1]));
    const std::string_view opener = step[0].text();
    const bool is_optional = utf8::length(opener) > 1;
    return is_optional ? emitter_.call_builtin(sign, "get", opener, {Operand{object}, Operand{index}}).node
                       : emitter_.access(sign, Access::index, {object, index, owner});
  }

  const Name name = name_of(step[1]);
  const bool is_optional = !step[0].text().empty() && step[0].text() == dialect_.syntax.optional_member.text;
  if (step.size() > 2) {
    const Node call = lower_method(name, object, step[2], owner);
    return is_optional ? tree_.choose(sign, emitter_.is_null(sign, object), tree_.nil(), call) : call;
  }
  const Node key = tree_.constant(runtime_.intern(name.text));
  const Node any_member = is_optional ? emitter_.access(name.at, Access::optional_member, {object, key})
                                      : emitter_.access(name.at, Access::member, {object, key, owner});

  // Those may run a script, which machine code leaves to the interpreter. A leaf reads a record first.
  return tree_.with(emitter_.access(name.at, Access::record_member, {object, key}), [&](Node found) {
    return tree_.choose(name.at, tree_.has_tag(found, tag_set(Tag::nil)), any_member, found);
  });
}

// Only the run can tell the object's method from the function, so the arguments wait in variables that both
// calls read. Where the function may leave some unevaluated, each waits there as a lazy one.
Node ExpressionLowering::lower_method(const Name& name, Node object, Form arguments, Node owner) {
  const Target target = find_target(name);
  const Callee* callee = target.function() != nullptr ? &target.function()->callee : nullptr;
  const bool defers =
      callee != nullptr && (callee->has_lazy_parameter() ||
                            (callee->builtin != nullptr && callee->builtin->control != Control::none));
  tree_.open_block();
  CountedVector<Node> statements(runtime_.heap);
  const auto keep = [&](Node value) {
    if (!tree_.constant_value(value).is_unset()) return value;
    const Variable variable = tree_.declare("(argument)");
    statements.push_back(tree_.let(variable, value));
    return tree_.get(variable);
  };

  CountedVector<Operand> operands({Operand{object}}, runtime_.heap);
  if (callee != nullptr && callee->is_lazy(0)) {
    const Variable receiver = tree_.declare("(receiver)");
    statements.push_back(tree_.let(receiver, object));
    open_lazy(name.at);
    operands.front() = close_lazy(name.at, {tree_.get(receiver)});
  }
  CountedVector<Node> values(runtime_.heap);
  for (const Form argument : arguments) {
    const Operand lowered = lower_argument(target.function(), argument, operands.size(), defers);
    const Node kept = keep(emitter_.value(name.at, lowered));
    const auto value = [&] { return defers ? tree_.call(name.at, kept) : kept; };
    operands.push_back({defers && callee->is_lazy(operands.size()) ? kept : value()});
    values.push_back(value());
  }

  const std::optional<Counts> counts = callee != nullptr ? callee->counts()
                                       : target.is_local ? Counts{0, Counts::many}
                                                         : counts_of_other(name);
  const bool fits = counts && operands.size() >= counts->fewest && operands.size() <= counts->most;
  const Node complaint =
      !counts || fits
          ? tree_.nil()
          : emitter_.text(fmt::format("'{}' takes {}, not {}, the first of which stands before it", name.text,
                                      text_of(*counts), operands.size()));
  const Node selector = tree_.constant(runtime_.selector(name.text, static_cast<int>(values.size())));
  Node call = emitter_.access(name.at, Access::send,
                              {object, selector, tree_.list(name.at, values), owner, complaint});
  if (fits) {
    if (arguments.size() == 1) operands[0].node = narrow_search(target, operands[0].node, arguments[0]);
    const Node has_method = tree_.both(name.at, tree_.has_tag(object, tag_set(Tag::object)),
                                       emitter_.access(name.at, Access::has_method, {object, selector}));
    call =
        tree_.choose(name.at, has_method, call, emitter_.value(name.at, call_target(name, target, operands)));
  }
  statements.push_back(call);
  return tree_.close_block(statements);
}

// The parser has counted the brackets of a list with rows once, so its rows do not count again.
Operand ExpressionLowering::lower_list(Form form, bool has_rows) {
  CountedVector<Node> items(runtime_.heap);
  for (const Form item : form) {
    const Operand operand = has_rows ? lower_list(item, false) : lower_nested(item);
    const bool is_error = item.is(Kind::error) && emitter_.library.model().values().arrays;
    items.push_back(emitter_.value(
        form.position(), is_error ? with_error_as_value(emitter_, item.position(), operand) : operand));
  }
  return {tree_.list(form.position(), items)};
}

Operand ExpressionLowering::lower_map(Form form) {
  CountedVector<Node> parts(runtime_.heap);
  for (const Form part : form) {
    const bool is_bare_key = parts.size() % 2 == 0 && part.is(Kind::name) && !is_in_brackets(part);
    parts.push_back(is_bare_key ? tree_.constant(runtime_.intern(name_of(part).text))
                                : emitter_.value(form.position(), lower_nested(part)));
  }
  return {emitter_.access(form.position(), Access::map, {tree_.list(form.position(), parts)})};
}

// A group leaves no node, so its closing bracket is all that tells `(key): 1` from `key: 1`.
bool ExpressionLowering::is_in_brackets(Form key) const {
  std::string_view after = source_.text().substr(key.position().offset + key.text().size());
  after.remove_prefix(dialect_.chars.space.span(after));
  const auto mark = dialect_.marks.find(utf8::decode(after).code);
  return mark != dialect_.marks.end() && mark->second.kind == Mark::Kind::close;
}

Operand ExpressionLowering::lower_suffixed(Form form) {
  const Position at = form.position();
  std::optional<Operand> total;
  for (std::string_view rest = form.text(); !rest.empty();) {
    runtime_.work(dialect_.lexing_cost);
    const SuffixedNumber part = find_suffixed_number(dialect_, rest).value();
    rest.remove_prefix(part.size);
    std::vector<Operand> numbers{{emitter_.literal(at, dialect_, part.number), false, Sort::number}};
    if (!part.second.empty())
      numbers.push_back({emitter_.literal(at, dialect_, part.second), false, Sort::number});
    const Operand value = emitter_.call(at, *part.suffix, part.suffix->name, numbers);
    total = total ? emitter_.call_builtin(at, "add", "+", {*total, value}) : value;
  }
  return total.value();
}

}  // namespace xeval::core::elam
