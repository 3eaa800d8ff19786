// The library's functions. They need no import, and are what `:Pointer` finds.

#include <algorithm>

#include "engine/library/console.hpp"
#include "engine/library/natives.hpp"
#include "engine/library/number/arithmetic.hpp"
#include "engine/library/number/convert.hpp"
#include "engine/library/number/functions.hpp"
#include "engine/library/number/integer.hpp"
#include "engine/library/number/printf.hpp"
#include "engine/library/number/random.hpp"
#include "engine/library/number/read.hpp"
#include "engine/library/tensor/arithmetic.hpp"
#include "engine/object/intrinsic.hpp"
#include "engine/text/utf8.hpp"
#include "grammars/newlang/library/library.hpp"
#include "grammars/newlang/library/properties.hpp"
#include "grammars/newlang/library/text.hpp"
#include "grammars/newlang/model/ranges.hpp"

namespace xeval::core::newlang {
namespace {

constexpr number::PrintfStyle printf_style{.conversions = "dixXocfegs", .skips_lengths = true};

void print(Caller& caller, Values values) {
  Dumper dumper(language_of(caller), caller.vm());
  for (const Value& value : values) {
    if (&value != values.data()) dumper.out.append(' ');
    dumper.print(value);
  }
  console::write_line(caller, dumper.out.view());
}

Result format(Leaf& leaf, Text pattern, Values values) {
  return result_of(leaf, number::printf(leaf, pattern, values, printf_style));
}

Result print_formatted(Leaf& leaf, Text pattern, Values values) {
  const Result made = format(leaf, pattern, values);
  if (!made.is_value()) return made;
  const std::string_view text = made.value().as<String>().view();
  console::write(leaf, text);
  return Value::integer(std::ssize(text));
}

std::size_t put_line(Runtime& runtime, Text line) {
  console::write_line(runtime, line);
  return line.view().size() + 1;
}

Result put_character(Leaf& leaf, std::int64_t code) {
  if (!utf8::is_scalar(code)) return result_of(leaf, strings::not_a_code_point(leaf, code));
  console::write(leaf, utf8::encode(static_cast<char32_t>(code)));
  return Value::integer(code);
}

void seed_random(Runtime& runtime, number::AnyInteger seed) {
  runtime.service<number::AdditiveRandom>().seed(static_cast<std::uint32_t>(number::low_bits(seed)));
}

std::int64_t next_random(Runtime& runtime) { return runtime.service<number::AdditiveRandom>().next(); }

template <number::Model Model>
Value leading_number(Runtime& runtime, Text text) {
  const auto prefix = number::read_prefix(runtime, text, {.model = Model, .spaces = true});
  if (prefix) return prefix->value;
  return Model == number::Model::real ? Value::real(0) : Value::integer(0);
}

std::size_t byte_length(Text text) { return text.view().size(); }

Result absolute(Leaf& leaf, Value value) {
  value = plain(leaf, value);
  return number::is_number(value) ? number::abs(leaf, value) : leaf.wrong_type(value);
}

template <bool WantsLeast>
Result extreme(Leaf& leaf, Value first, Values others) {
  constexpr std::string_view name = WantsLeast ? "min" : "max";
  leaf.work(others.size());
  if (others.empty() && !order(leaf, first, first)) return refuse_operands(leaf, name, first, first);
  for (const Value other : others) {
    const auto ordering = order(leaf, other, first);
    if (!ordering) return refuse_operands(leaf, name, other, first);
    if (WantsLeast ? *ordering < 0 : *ordering > 0) first = other;
  }
  return first;
}

Result length(Leaf& leaf, Value value) {
  const Result counted = size_of(leaf, value);
  if (!counted.is_value()) return counted;
  const Value size = counted.value();
  if (!size.is_nil()) return size;
  return leaf.forward(protocol::size, value);
}

Value shape(Leaf& leaf, const Tensor& tensor) {
  Table* dimensions = make_dictionary(language_of(leaf), tensor.rank());
  for (const std::size_t size : tensor.shape()) {
    dimensions->append(leaf.heap(), Value::unset(), Value::integer(static_cast<std::int64_t>(size)));
  }
  return dimensions;
}

Result names(Leaf& leaf, Value dictionary) {
  if (sort_of(leaf, dictionary) != Sort::dictionary) return leaf.wrong_type(dictionary);
  const Elements elements(leaf, dictionary);
  const Value blank = leaf.runtime().intern("");
  Table* result = make_dictionary(language_of(leaf), elements.size());
  leaf.work(elements.size());
  for (std::size_t position = 0; position < elements.size(); ++position) {
    const Value name = elements.name(position);
    result->append(leaf.heap(), Value::unset(), name.is_unset() ? blank : name);
  }
  return result;
}

Result sum(Leaf& leaf, Value container) {
  if (const auto* tensor = container.to<Tensor>()) return tensor::sum(leaf, *tensor);
  if (const auto* range = container.to<Range>())
    return range->is_countable() ? range->sum(leaf) : refuse_count(leaf);
  if (sort_of(leaf, container) != Sort::dictionary) return leaf.wrong_type(container);
  const Elements elements(leaf, container);
  Result total = Value::integer(0);
  for (std::size_t position = 0; total.is_value() && position < elements.size(); ++position) {
    const Value sum = total.value();
    const Value term = elements[position];
    std::int64_t whole = 0;
    const bool is_small =
        sum.is_int() && term.is_int() && !__builtin_add_overflow(sum.as_int(), term.as_int(), &whole);
    total = is_small ? Value::integer(whole) : add(leaf, sum, term);
  }
  return total;
}

/// One of C's real functions. The native's capture is its place among them.
Result real_function(Leaf& leaf, Value first, Value second) {
  const auto& row =
      number::real_functions()[static_cast<std::size_t>(leaf.function().captures()[0].as_int())];
  for (const Value argument : {first, second}) {
    if (!number::is_real(plain(leaf, argument))) return leaf.wrong_type(argument);
  }
  if (row.unary != nullptr) return Value::real(number::call(leaf, row, plain(leaf, first)));
  return Value::real(number::call(leaf, row, plain(leaf, first), plain(leaf, second)));
}

Result unary_function(Leaf& leaf, Value argument) { return real_function(leaf, argument, argument); }

constexpr std::array impure_functions = {
    function<print>("print"),
    function<print_formatted>("printf"),
    function<put_line>("puts"),
    function<put_character>("putchar"),
    function<natives::read_line>("readline"),
    function<seed_random>("srand"),
    function<next_random>("rand"),
};

constexpr std::array pure_functions = {
    function<format>("format"),
    function<leading_number<number::Model::integer>>("atoi"),
    function<leading_number<number::Model::integer>>("atol"),
    function<leading_number<number::Model::real>>("atof"),
    function<byte_length>("strlen"),
    with_intrinsic(Intrinsic::absolute, function<absolute>("abs")),
    function<extreme<true>>("min"),
    function<extreme<false>>("max"),
    function<length>("len"),
    function<shape>("shape"),
    function<names>("names"),
    function<sum>("sum"),
};

constexpr std::array real_functions = {
    with_intrinsic(Intrinsic::square_root, function<unary_function>("sqrt")),
    function<unary_function>("sin"),
    function<unary_function>("cos"),
    function<unary_function>("tan"),
    function<unary_function>("atan"),
    function<unary_function>("exp"),
    function<unary_function>("log"),
    function<unary_function>("fabs"),
    function<unary_function>("floor"),
    function<unary_function>("ceil"),
    function<real_function>("pow"),
};

const Method* find_row(Methods rows, std::string_view name) {
  const auto row = std::ranges::find(rows, name, &Method::name);
  return row == rows.end() ? nullptr : &*row;
}

/// Null if the library has no function of this name.
Closure* make_library_function(NewLang& language, std::string_view name) {
  if (const Method* row = find_row(impure_functions, name)) return make_native(language, *row);
  if (const Method* row = find_row(impure_standard_functions, name)) return make_native(language, *row);
  Closure* function = nullptr;
  if (const Method* row = find_row(pure_standard_functions, name)) function = make_native(language, *row);
  if (const Method* row = find_row(pure_functions, name)) function = make_native(language, *row);
  if (const Method* row = find_row(real_functions, name)) {
    const Value place = Value::integer(number::find_real_function(name) - number::real_functions().data());
    function = make_native(language, *row, {&place, 1});
  }
  if (function != nullptr) function->klass = language.classes.pure_function;
  return function;
}

}  // namespace

Value NewLang::native(std::string_view name) {
  const Value key = runtime().intern(name);
  if (const Table::Entry* known = natives_->find(key)) return known->value;
  const Closure* made = make_library_function(*this, name);
  if (made == nullptr) return Value::unset();
  natives_->set(runtime().heap, key, made);
  return made;
}

bool is_standard_function(std::string_view name) {
  return find_row(pure_standard_functions, name) != nullptr ||
         find_row(impure_standard_functions, name) != nullptr;
}

std::vector<std::string_view> library_function_names() {
  std::vector<std::string_view> names;
  for (const Methods rows : {Methods(impure_functions), Methods(pure_functions), Methods(real_functions),
                             pure_standard_functions, impure_standard_functions}) {
    for (const Method& row : rows) names.push_back(row.name);
  }
  return names;
}

}  // namespace xeval::core::newlang
