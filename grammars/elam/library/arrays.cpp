#include "grammars/elam/library/arrays.hpp"

#include <algorithm>

#include "engine/library/lists.hpp"
#include "engine/library/number/exact_model.hpp"

namespace xeval::core::elam {
namespace {

Value adopt_item(const Model& model, Value item) {
  if (item.is_boolean()) return model.boolean(item.is_true());
  const auto serial = model.values().converts_formatted ? serial_of_time(model, item) : std::nullopt;
  return serial ? *serial : model.from_outside(item);
}

bool is_row(Value value) { return value.is<List>() || value.is<Table>(); }

/// The same built-in, with other arguments.
Call with_arguments(const Call& call, Values arguments) {
  return {call.caller, call.model, call.builtin, call.real_function, arguments};
}

Value run_with(const Call& call, List& arguments) {
  const Handle alive(call.caller.heap(), &arguments);
  const Call inner = with_arguments(call, arguments.items());
  const Value result = call.builtin.run(inner);
  if (inner.failure && !call.failure) {
    call.failure = inner.failure;
    call.wanted = inner.wanted;
  }
  return result;
}

Value summarise_arrays(const Call& call) {
  List& numbers = numbers_in(call);
  if (call.builtin.name == "sum") return total_of(call, numbers.items());
  if (call.builtin.name == "avg")
    return call.apply(Primitive::divide_exact, total_of(call, numbers.items()),
                      call.model.integer(numbers.size()));
  return numbers.empty() ? call.model.integer(0) : run_with(call, numbers);
}

// AND, OR and XOR pass over the texts and the blanks of an array.
Value connect_arrays(const Call& call) {
  Heap& heap = call.caller.heap();
  List& conditions = *call.runtime().list();
  for (const Value argument : call.arguments) {
    if (!argument.is<List>()) {
      conditions.push(heap, argument);
      continue;
    }
    for_each_item(call, argument, [&](Value item) {
      const Value content = content_of(item);
      if (const ErrorValue* error = content.to<ErrorValue>()) conditions.push(heap, error->raise(call));
      if (content.is_boolean() || number::is_number(content)) conditions.push(heap, content);
    });
  }
  return conditions.empty() ? call.refuse(call[0], "an array with a condition in it")
                            : run_with(call, conditions);
}

bool goes_item_by_item(const Call& call) {
  constexpr auto plain =
      std::to_array<std::string_view>({"pow", "neg", "pos", "abs", "sign", "floor", "ceil", "round", "trunc",
                                       "upper", "lower", "len", "concat"});
  const Builtin& builtin = call.builtin;
  return builtin.primitive || !builtin.real_function.empty() || builtin.name.starts_with("sheet.") ||
         std::ranges::find(plain, builtin.name) != plain.end();
}

bool takes_whole_array(const Builtin& builtin, std::size_t index) {
  return (builtin.arrays >> (index < 8 ? index : 6 + index % 2) & 1) != 0;
}

/// Runs a built-in for each position of the arrays among its arguments. As in a spreadsheet, a single row or
/// column is repeated, and any other array that is too small has #N/A for the items that it lacks.
class Broadcast {
 public:
  explicit Broadcast(const Call& call) : call_(call), heap_(call.caller.heap()), spread_(heap_) {
    for (std::size_t i = 0; i < call.count(); ++i) {
      const Value argument = call.arguments[i];
      if (argument.is<List>() && !call.is_foreign(argument) && !takes_whole_array(call.builtin, i))
        spread_.push_back({i, Array(call, argument)});
    }
    for (Spread& spread : spread_) {
      const auto is_row_of_its_size = [&](const Spread& other) {
        return other.array.rows() == 1 && other.array.columns() == spread.array.rows();
      };
      spread.lies_down = spread.array.is_flat() && std::ranges::any_of(spread_, is_row_of_its_size);
      rows_ = std::max(rows_, spread.rows());
      columns_ = std::max(columns_, spread.columns());
    }
  }

  Value run() {
    if (spread_.empty()) return call_.builtin.run(call_);
    Runtime& runtime = call_.runtime();
    if (std::ranges::any_of(spread_, [](const Spread& spread) { return spread.array.size() == 0; }))
      return runtime.list();
    arguments_ = lists::copy(runtime, call_.arguments);
    blank_ = Spelled::make(runtime, Value::nil(), runtime.string({}));
    return make_array(call_, rows_, columns_,
                      [&](std::size_t row, std::size_t column) { return item(row, column); });
  }

 private:
  struct Spread {
    std::size_t rows() const { return lies_down ? 1 : array.rows(); }
    std::size_t columns() const { return lies_down ? array.rows() : array.columns(); }

    std::size_t index;
    Array array;
    bool lies_down = false;  ///< It is a flat List that stands for a row.
  };

  Value operand(const Spread& spread, std::size_t row, std::size_t column) const {
    if (spread.rows() == 1) row = 0;
    if (spread.columns() == 1) column = 0;
    if (row >= spread.rows() || column >= spread.columns()) {
      Runtime& runtime = call_.runtime();
      return ErrorValue::make(runtime, errors::not_available,
                              {runtime.string("the arrays differ in size (#N/A)")});
    }
    const Value item = spread.lies_down ? spread.array[column] : spread.array.at(row, column);
    return item.is_nil() ? *blank_ : item;
  }

  Value item(std::size_t row, std::size_t column) {
    List& arguments = arguments_->as<List>();
    call_.caller.work(arguments.size());
    for (const Spread& spread : spread_) {
      const Value given = arguments[spread.index] = operand(spread, row, column);
      if (given.is<ErrorValue>() && !call_.builtin.takes_errors) return given;
    }
    const Call inner = with_arguments(call_, arguments.items());
    Value result;
    try {
      result = call_.builtin.run(inner);
    } catch (const Failure& failure) {
      if (!inner.failure) inner.failure = failure;
    }
    if (inner.failure) {
      ErrorValue* error = ErrorValue::make(call_.runtime(), *inner.failure->kind, inner.failure->operands);
      error->wanted = inner.wanted;
      return error;
    }
    if (result.is<List>()) return Array(call_, result).at(0, 0);
    return result.identical(*blank_) ? Value::nil() : result;
  }

  const Call& call_;
  Heap& heap_;
  CountedVector<Spread> spread_;
  std::size_t rows_ = 0;
  std::size_t columns_ = 0;
  Handle arguments_{heap_};  // Another language's item may run a script.
  Handle blank_{heap_};
};

}  // namespace

ErrorValue* ErrorValue::make(Runtime& runtime, const ErrorKind& kind, const std::array<Value, 3>& operands) {
  auto* error = runtime.heap.make<ErrorValue>(runtime.classes.object);
  error->kind = &kind;
  error->operands = operands;
  return error;
}

std::string ErrorValue::describe(Runtime& /*runtime*/) const {
  if (is_not_available()) return "#N/A";
  if (kind == &errors::division_by_zero) return "#DIV/0!";
  return kind == &errors::not_finite ? "#NUM!" : "#VALUE!";
}

Value ErrorValue::raise(const Call& call) const {
  if (!call.failure) {
    call.failure.emplace(*kind, operands[0], operands[1], operands[2]);
    call.wanted = wanted;
  }
  return call.model.integer(1);
}

Array::Array(const Call& call, Value source) : call_(call), source_(source) {
  const List* all = list();
  if (all == nullptr) return;
  rows_ = all->size();
  has_rows_ = !all->empty() && is_row((*all)[0]);
  if (has_rows_) columns_ = (*all)[0].is<List>() ? (*all)[0].as<List>().size() : (*all)[0].as<Table>().size();
}

bool Array::has_shape_of(const Array& other) const {
  if (rows_ == other.rows_ && columns_ == other.columns_) return true;
  return (is_flat() || other.is_flat()) && is_vector() && other.is_vector() && size() == other.size();
}

// The first record names the columns, since JSON's objects need not keep one order.
Value Array::in_row(Value row, std::size_t column) const {
  const Table* first = (*list())[0].to<Table>();
  if (const Table* record = row.to<Table>(); record != nullptr && first != nullptr) {
    const Table::Entry* entry = column < first->size() ? record->find(first->entries()[column].key) : nullptr;
    return entry != nullptr ? entry->value : Value::nil();
  }
  const List* items = row.to<List>();
  if (items == nullptr || items->size() > columns_) return call_.refuse(row, "a row like the array's first");
  return column < items->size() ? (*items)[column] : Value::nil();
}

// A script may have shortened the List meanwhile.
Value Array::at(std::size_t row, std::size_t column) const {
  if (list() == nullptr) return source_;
  if (row >= list()->size()) return Value::nil();
  const Value item = (*list())[row];
  return adopt_item(call_.model, has_rows_ ? in_row(item, column) : item);
}

Value make_array(const Call& call, std::size_t rows, std::size_t columns,
                 Callback<Value(std::size_t, std::size_t)> item) {
  if (rows == 1 && columns == 1) {
    const Value only = item(0, 0);
    return only.is<ErrorValue>() ? only.as<ErrorValue>().raise(call) : only;
  }
  Runtime& runtime = call.runtime();
  runtime.heap.require(saturating_multiply(saturating_multiply(rows, columns), sizeof(Value)));
  const Handle array(runtime.heap, runtime.list(rows));
  for (std::size_t row = 0; row < rows; ++row) {
    runtime.work(columns + 1);
    List* items = runtime.list(columns);
    array->as<List>().push(runtime.heap, items);
    for (std::size_t column = 0; column < columns; ++column) items->push(runtime.heap, item(row, column));
  }
  return *array;
}

void for_each_item(const Call& call, Value array, Callback<void(Value)> visit) {
  call.caller.work(1);
  if (!is_row(array)) return visit(adopt_item(call.model, array));
  check_stack();
  if (const List* list = array.to<List>()) {
    // NOLINTNEXTLINE(*-loop-convert): a visit may change the list.
    for (std::size_t i = 0; i < list->size(); ++i) for_each_item(call, (*list)[i], visit);
  } else {
    const Table& record = array.as<Table>();
    for (std::size_t i = 0; i < record.size(); ++i) for_each_item(call, record.entries()[i].value, visit);
  }
}

List& numbers_in(const Call& call, std::size_t first, std::size_t end) {
  Heap& heap = call.caller.heap();
  List& numbers = *call.runtime().list();
  for (std::size_t i = first; i < std::min(end, call.count()); ++i) {
    const Value argument = call.arguments[i];
    if (argument.is<List>()) {
      for_each_item(call, argument, [&](Value item) {
        const Value content = content_of(item);
        if (const ErrorValue* error = content.to<ErrorValue>()) numbers.push(heap, error->raise(call));
        if (number::is_real(content)) numbers.push(heap, content);
      });
    } else if (!is_blank_cell(argument) || argument.as<Spelled>().is_omitted) {
      numbers.push(heap, call.number(i));
    }
  }
  return numbers;
}

Value total_of(const Call& call, Values numbers) {
  using number::exact_model::Amount;
  Amount amounts{0, 0};
  Value others = call.model.integer(0);
  for (const Value number : numbers) {
    call.caller.work(1);
    Amount sum = amounts;
    std::optional<Amount> next = call.model.is_exact_model() ? Amount::of(number) : std::nullopt;
    if (next && align(sum, *next) && !__builtin_add_overflow(sum.digits, next->digits, &sum.digits)) {
      amounts = sum;
    } else {
      others = call.apply(Primitive::add, others, number);
    }
  }
  if (amounts.digits == 0) return others;
  return call.apply(Primitive::add, others,
                    number::exact_model::scaled(call.runtime(), amounts.digits, amounts.places));
}

Value run_on_arrays(const Call& call) {
  if (call.builtin.is_summary && call.builtin.arrays == 0) return summarise_arrays(call);
  if (call.builtin.takes_conditions) return connect_arrays(call);
  return goes_item_by_item(call) ? Broadcast(call).run() : call.builtin.run(call);
}

}  // namespace xeval::core::elam
