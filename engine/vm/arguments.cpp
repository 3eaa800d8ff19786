#include "engine/vm/arguments.hpp"

#include <algorithm>

namespace xeval::core {
namespace {

using Kind = Shape::Argument::Kind;

template <class T>
const T& spreadable(Value value) {
  if (!value.is<T>()) throw Failure(errors::cannot_spread, value);
  return value.as<T>();
}

// Calls `visit(name, value)` for each argument once spreads are opened. The name is unset for a positional
// one.
template <class Visit>
void each_argument(Values arguments, const Shape* shape, const Visit& visit) {
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    switch (shape != nullptr ? shape->arguments[i].kind : Kind::positional) {
      case Kind::positional: visit(Value::unset(), arguments[i]); break;
      case Kind::named: visit(shape->arguments[i].name, arguments[i]); break;
      case Kind::spread:
        for (const Value item : spreadable<List>(arguments[i])) visit(Value::unset(), item);
        break;
      case Kind::named_spread:
        for (const Table::Entry& entry : spreadable<Table>(arguments[i]).entries())
          visit(entry.key, entry.value);
        break;
    }
  }
}

bool takes_one(const Parameter& parameter) {
  return parameter.kind == Parameter::Kind::required || parameter.kind == Parameter::Kind::optional;
}

class Arrangement {
 public:
  Arrangement(Runtime& runtime, const Closure& callee, std::span<Value> slots, std::size_t count)
      : runtime_(runtime),
        callee_(callee),
        parameters_(callee.routine->signature->parameters),
        slots_(slots),
        count_(count) {
    for (std::size_t i = 0; i < slots.size(); ++i) {
      if (parameters_[i].kind == Parameter::Kind::rest)
        slots[i] = rest_ = runtime.list(count - std::min(count, i));
      if (parameters_[i].kind == Parameter::Kind::named_rest) slots[i] = named_rest_ = runtime.table();
    }
  }

  void place_named(Value name, Value value) {
    runtime_.work(slots_.size());
    for (std::size_t i = 0; i < slots_.size(); ++i) {
      const Parameter& parameter = parameters_[i];
      if (!takes_one(parameter) || parameter.name == nullptr || !Table::same_key(parameter.name, name))
        continue;
      if (!slots_[i].is_unset()) throw Failure(errors::repeated_argument, &callee_, name);
      slots_[i] = value;
      return;
    }
    if (named_rest_ == nullptr) throw Failure(errors::unknown_argument, &callee_, name);
    if (named_rest_->find(name) != nullptr) throw Failure(errors::repeated_argument, &callee_, name);
    named_rest_->append(runtime_.heap, name, value);
  }

  void place_positional(Value value) {
    while (next_ < slots_.size() && parameters_[next_].kind != Parameter::Kind::rest &&
           !slots_[next_].is_unset())
      ++next_;
    if (next_ == slots_.size()) throw wrong_count();
    if (parameters_[next_].kind == Parameter::Kind::rest) {
      rest_->push(runtime_.heap, value);
    } else {
      slots_[next_++] = value;
    }
  }

  void check_required() const {
    for (std::size_t i = next_; i < slots_.size(); ++i) {
      if (parameters_[i].kind != Parameter::Kind::required || !slots_[i].is_unset()) continue;
      if (parameters_[i].name == nullptr) throw wrong_count();
      throw Failure(errors::missing_argument, &callee_, parameters_[i].name);
    }
  }

 private:
  Failure wrong_count() const {
    return Failure(errors::wrong_count, &callee_, runtime_.selector(protocol::call, static_cast<int>(count_)),
                   &callee_);
  }

  Runtime& runtime_;
  const Closure& callee_;
  std::span<const Parameter> parameters_;
  std::span<Value> slots_;
  std::size_t count_;
  List* rest_ = nullptr;
  Table* named_rest_ = nullptr;
  std::size_t next_ = 0;
};

}  // namespace

void arrange(Runtime& runtime, const Closure& callee, Values arguments, const Shape* shape,
             CountedVector<Value>& slots) {
  const std::size_t first = slots.size();
  const std::size_t count = count_arguments(arguments, shape);
  runtime.work(count);
  slots.resize(first + callee.routine->signature->parameters.size(), Value::unset());

  Arrangement arrangement(runtime, callee, std::span(slots).subspan(first), count);
  if (shape != nullptr) {
    each_argument(arguments, shape, [&](Value name, Value value) {
      if (!name.is_unset()) arrangement.place_named(name, value);
    });
  }
  each_argument(arguments, shape, [&](Value name, Value value) {
    if (name.is_unset()) arrangement.place_positional(value);
  });
  arrangement.check_required();
}

std::size_t count_arguments(Values arguments, const Shape* shape) {
  if (shape == nullptr) return arguments.size();
  std::size_t count = 0;
  each_argument(arguments, shape, [&](Value /*name*/, Value /*value*/) { ++count; });
  return count;
}

bool is_positional(const Shape* shape) {
  if (shape == nullptr) return true;
  return shape->note.is_nil() &&
         std::all_of(shape->arguments.begin(), shape->arguments.end(), [](const auto& argument) {
           return argument.kind == Kind::positional || argument.kind == Kind::spread;
         });
}

bool takes_count(const Signature& signature, std::size_t count) {
  std::size_t required = 0;
  std::size_t most = 0;
  for (const Parameter& parameter : signature.parameters) {
    if (parameter.kind == Parameter::Kind::rest) return count >= required;
    if (parameter.kind == Parameter::Kind::required) required = most + 1;
    if (takes_one(parameter)) ++most;
  }
  return count >= required && count <= most;
}

List* spread(Runtime& runtime, Values arguments, const Shape* shape) {
  List* list = runtime.list(count_arguments(arguments, shape));
  each_argument(arguments, shape, [&](Value /*name*/, Value value) { list->push(runtime.heap, value); });
  return list;
}

}  // namespace xeval::core
