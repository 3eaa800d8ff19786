// Matching arguments to parameters.

#include <fmt/core.h>

#include "grammars/gura/language.hpp"
#include "grammars/gura/runtime/calls.hpp"
#include "grammars/gura/runtime/errors.hpp"

namespace xeval::core::gura {
namespace {

class Arrangement {
 public:
  Arrangement(Gura& gura, const Declaration& declaration, Match& match)
      : gura_(gura),
        match_(match),
        runtime_(gura.runtime()),
        declaration_(declaration),
        formals_(declaration.formals),
        slots_(*runtime_.list(declaration.slot_count())) {
    for (const Formal& formal : formals_) slots_.push(runtime_.heap, first_value(formal));
  }

  void add_positional(Value value) {
    while (next_ < formals_.size() && formals_[next_].count <= Formal::Count::optional &&
           !slots_[next_].is_unset()) {
      ++next_;
    }
    if (next_ == formals_.size() || formals_[next_].count == Formal::Count::named) {
      if (!declaration_.cuts_extra_arguments) match_.refuse(ErrorType::type, "too many arguments");
    } else if (formals_[next_].is_rest()) {
      slots_[next_].as<List>().push(runtime_.heap, as_wanted(formals_[next_], value));
    } else {
      slots_[next_] = as_wanted(formals_[next_], value);
    }
  }

  /// Names are matched first, so that positional arguments fill what they leave.
  void add_named(Value key, Value value) {
    runtime_.work(formals_.size());
    for (std::size_t index = 0; index < formals_.size(); ++index) {
      const Formal& formal = formals_[index];
      if (!key.identical(formal.name) || formal.count > Formal::Count::optional) continue;
      if (!slots_[index].is_unset()) match_.refuse(ErrorType::value, "argument confliction");
      slots_[index] = as_wanted(formal, value);
      ++named_count_;
      return;
    }
    if (!formals_.empty() && formals_.back().count == Formal::Count::named) {
      slots_[formals_.size() - 1].as<Table>().set(runtime_.heap, key, value);
      return;
    }
    unknown_ += unknown_.empty() ? "" : ", ";
    unknown_ += key.is<Symbol>() ? std::string(key.as<Symbol>().text()) : describe(runtime_, key);
  }

  /// For a function that takes no names, `a => 1` is one more value.
  void add_pair(const Expr* syntax, Symbol& name, Value value) {
    const bool is_quoted = next_ < formals_.size() && formals_[next_].is_quoted && syntax != nullptr;
    const std::array<Value, 2> pair = {&name, value};
    add_positional(is_quoted ? Value(syntax) : runtime_.list(pair));
  }

  /// Whether so many positional arguments could only fit if no name had taken a parameter.
  bool is_crowded(std::size_t positional) const {
    const auto is_single = [](const Formal& formal) { return formal.count <= Formal::Count::optional; };
    const auto singles = static_cast<std::size_t>(std::count_if(formals_.begin(), formals_.end(), is_single));
    const bool has_rest = singles < formals_.size() && formals_[singles].is_rest();
    return !has_rest && positional <= singles && positional + named_count_ > singles;
  }

  Match& match() const { return match_; }

  List* finish() const {
    for (std::size_t index = 0; index < formals_.size(); ++index) {
      const Formal::Count count = formals_[index].count;
      if ((count == Formal::Count::one && slots_[index].is_unset()) ||
          (count == Formal::Count::some && slots_[index].as<List>().empty())) {
        match_.refuse(ErrorType::type, "not enough arguments");
      }
    }
    if (!unknown_.empty()) match_.refuse(ErrorType::argument, "unhandled argument key exists: " + unknown_);
    return &slots_;
  }

 private:
  Value first_value(const Formal& formal) const {
    if (formal.count == Formal::Count::named) return Table::make(runtime_.heap, gura_.class_for(Type::dict));
    return formal.is_rest() ? runtime_.list(4) : Value::unset();
  }

  /// A caller that could not know of a quoted parameter has evaluated the argument. It passes as a literal.
  Value as_wanted(const Formal& formal, Value value) const {
    if (!formal.is_quoted || value.is<Expr>()) return value;
    Expr* literal = make_expr(gura_, ExprKind::value, *formal.syntax);
    literal->value = value;
    literal->spelling = runtime_.string(describe(runtime_, value));
    return literal;
  }

  Gura& gura_;
  Match& match_;
  Runtime& runtime_;
  const Declaration& declaration_;
  const CountedVector<Formal>& formals_;
  List& slots_;
  std::size_t next_ = 0;
  std::size_t named_count_ = 0;
  std::string unknown_;
};

using ArgumentKind = Shape::Argument::Kind;

/// Returns how many positional arguments there are.
std::size_t add_names(Gura& gura, Arrangement& arrangement, Values arguments, const Shape& shape) {
  std::size_t positional = 0;
  for (std::size_t index = 0; index < arguments.size(); ++index) {
    const Shape::Argument& argument = shape.arguments[index];
    if (argument.kind == ArgumentKind::named) {
      arrangement.add_named(&gura.symbol(argument.name), arguments[index]);
    } else if (argument.kind == ArgumentKind::named_spread) {
      if (type_of(gura, arguments[index]) != Type::dict) {
        const std::string kind(gura.runtime().class_of(arguments[index])->name());
        arrangement.match().refuse(ErrorType::value, kind + " cannot be spread into arguments");
        continue;
      }
      for (const auto& [key, value] : arguments[index].as<Table>().entries()) {
        arrangement.add_named(key, value);
      }
    } else {
      const auto* spread = argument.kind == ArgumentKind::spread ? arguments[index].to<List>() : nullptr;
      positional += spread != nullptr ? spread->size() : 1;
    }
  }
  return positional;
}

void add_shaped(Gura& gura, Arrangement& arrangement, Values arguments, const Shape& shape,
                bool takes_names) {
  if (takes_names && arrangement.is_crowded(add_names(gura, arrangement, arguments, shape))) {
    arrangement.match().refuse(ErrorType::value, "argument confliction");
  }
  const auto* site = shape.note.to<CallSite>();
  for (std::size_t index = 0; index < arguments.size(); ++index) {
    const Shape::Argument& argument = shape.arguments[index];
    if (argument.kind == ArgumentKind::spread && arguments[index].is<List>()) {
      gura.runtime().work(arguments[index].as<List>().size());
      for (const Value item : arguments[index].as<List>()) arrangement.add_positional(item);
    } else if (argument.kind == ArgumentKind::named && !takes_names) {
      const Expr* syntax =
          site != nullptr && index < site->call->children().size() ? &site->call->children()[index] : nullptr;
      arrangement.add_pair(syntax, gura.symbol(argument.name), arguments[index]);
    } else if (argument.kind == ArgumentKind::positional || argument.kind == ArgumentKind::spread) {
      arrangement.add_positional(arguments[index]);
    }
  }
}

}  // namespace

void arrange_arguments(Gura& gura, const Closure& callee, Values arguments, const Shape* shape,
                       Match& match) {
  const Declaration& declaration = *declaration_of(callee);
  Arrangement arrangement(gura, declaration, match);
  gura.runtime().work(arguments.size());
  if (shape != nullptr) {
    add_shaped(gura, arrangement, arguments, *shape, !declaration.refuses_names);
  } else {
    for (const Value argument : arguments) arrangement.add_positional(argument);
  }
  match.slots = arrangement.finish();
}

}  // namespace xeval::core::gura
