// Numbers, the boxes that make them mutable, and conversion to and from text.

#include <fmt/core.h>

#include "engine/library/number/convert.hpp"
#include "engine/library/number/fixed.hpp"
#include "engine/library/number/integer.hpp"
#include "engine/library/number/read.hpp"
#include "engine/library/strings.hpp"
#include "engine/object/intrinsic.hpp"
#include "grammars/elena/library/comparison.hpp"
#include "grammars/elena/library/messages.hpp"

namespace xeval::core::elena {
namespace {

constexpr number::Rules rules{.zero_divisor = number::ZeroDivisor::ieee_for_doubles};

template <Primitive Operation, class Operand = Number>
Result arithmetic(Leaf& leaf, Operand left, Operand right) {
  if (Operation == Primitive::divide_truncating && divides_by_zero(left.value, right.value))
    return leaf.fail(errors::division_by_zero);
  return number::apply(leaf, Operation, left.value, right.value, rules);
}

Value negative(Runtime& runtime, Number value) { return number::negate(runtime, value.value); }
double as_real(Runtime& runtime, Real value) { return value.to_double(runtime); }
Value complement(Runtime& runtime, Whole value) { return number::bit_not(runtime, value.value); }

Value shift(Runtime& runtime, Whole value, Whole count) {
  if (number::sign_of(count.value) >= 0) return number::shift_right(runtime, value.value, count.value);
  return number::shift_left(runtime, value.value, number::negate(runtime, count.value));
}

constexpr Method number_methods[] = {
    dispatches_as("real"),
    method<plain_value>(hidden::value),
    method<arithmetic<Primitive::add>>(protocol::add),
    method<arithmetic<Primitive::subtract>>(protocol::subtract),
    method<arithmetic<Primitive::multiply>>(protocol::multiply),
    method<arithmetic<Primitive::divide_truncating>>(protocol::divide),
    method<negative>(protocol::negate),
    with_intrinsic(Intrinsic::to_real, method<as_real>("real")),
    with_intrinsic(Intrinsic::integer_text, method<literal>(protocol::text)),
    method<itself>("clone"),
};

constexpr Method integer_methods[] = {
    dispatches_as("int"),
    with_intrinsic(Intrinsic::to_integer, method<plain_value>("int")),
    with_intrinsic(Intrinsic::to_integer, method<plain_value>("long")),
    with_intrinsic(Intrinsic::to_integer, method<plain_value>("index")),
    with_intrinsic(Intrinsic::to_integer, method<plain_value>(hidden::plain)),
    with_intrinsic(Intrinsic::to_integer, method<plain_value>(hidden::integer)),
    method<arithmetic<Primitive::bit_and, Whole>>("and"),
    method<arithmetic<Primitive::bit_or, Whole>>("or"),
    method<arithmetic<Primitive::bit_xor, Whole>>("xor"),
    method<complement>("not"),
    method<shift>("shift"),
    script("allMask", 1, "allMask:mask = $self and:mask == mask int."),
    script("anyMask", 1, "anyMask:mask = $self and:mask != 0."),
};

// Integer, Long and Real

Value stored(Runtime& /*runtime*/, Whole value) { return value.value; }
Value stored(Runtime& runtime, Real value) { return Value::real(value.to_double(runtime)); }

template <class Operand>
Instance* make_box(Runtime& runtime, Class& klass, Operand value) {
  const Value number = stored(runtime, value);
  return runtime.instance(&klass, {&number, 1});
}

Instance* clone_box(Runtime& runtime, const Instance& box) {
  return runtime.instance(box.klass, box.fields());
}

template <class Operand>
Instance* assign(Runtime& runtime, Instance& box, Operand value) {
  box.field(0).assign(stored(runtime, value));
  return &box;
}

template <Primitive Operation, class Operand>
Result update(Leaf& leaf, Instance& box, Operand value) {
  const Result result = arithmetic<Operation>(leaf, Number{box.field(0)}, Number{stored(leaf, value)});
  if (!result.is_value()) return result;
  box.field(0).assign(result.value());
  return &box;
}

template <class Operand>
constexpr Method box_constructors[] = {method<make_box<Operand>>("new")};

template <class Operand>
constexpr Method box_methods[] = {
    with_intrinsic(Intrinsic::box_store, method<assign<Operand>>("write")),
    method<update<Primitive::add, Operand>>("append"),
    method<update<Primitive::subtract, Operand>>("reduce"),
    method<update<Primitive::multiply, Operand>>("multiplyBy"),
    method<update<Primitive::divide_truncating, Operand>>("divideInto"),
    with_intrinsic(std::same_as<Operand, Whole> ? Intrinsic::to_integer : Intrinsic::to_real,
                   method<plain_value>("number")),
    method<clone_box>("clone"),
};

consteval Entry integer_box(std::string_view full_name) noexcept {
  return declare(Entry::klass, full_name,
                 {comparison_methods, number_methods, integer_methods, box_methods<Whole>},
                 {.parent = "Object",
                  .form = Form::number_box,
                  .fields = "theValue:int",
                  .constructors = box_constructors<Whole>});
}

// Conversion

Result parse(Leaf& leaf, Written text, number::Model model) {
  const String* string = text.string(leaf);
  if (const auto value = number::read(leaf, string->view(), {.model = model, .spaces = true})) return *value;
  const std::string_view kind = model == number::Model::integer ? "an integer" : "a number";
  return leaf.fail(errors::bad_format, fmt::format("\"{}\" is not {}", describe(leaf, string), kind));
}

Result whole_part(Leaf& leaf, Value real) {
  return number::is_finite(real) ? number::to_integer(leaf, real) : leaf.fail(errors::not_finite, real);
}

Result to_integer(Leaf& leaf, Written value) {
  if (number::is_real(value.value)) return whole_part(leaf, value.value);
  return parse(leaf, value, number::Model::integer);
}

Result to_real(Leaf& leaf, Written value) {
  if (number::is_real(value.value)) return Value::real(number::to_double(leaf, value.value));
  return parse(leaf, value, number::Model::real);
}

Result to_digits(Leaf& leaf, Whole value, Index base) {
  if (base < 2 || base > 36) return leaf.fail(errors::bad_argument, "A base must be from 2 to 36");
  return leaf.runtime().string(number::integer_text(leaf, value.value, static_cast<int>(base), true));
}

Result from_digits(Leaf& leaf, Literal text, Index base) {
  if (base < 2 || base > 36) return leaf.fail(errors::bad_argument, "A base must be from 2 to 36");
  const number::ReadStyle style{
      .model = number::Model::integer, .base = static_cast<int>(base), .spaces = true};
  if (const auto value = number::read(leaf, text, style)) return *value;
  return leaf.fail(errors::bad_format, fmt::format("\"{}\" is not an integer of base {}",
                                                   describe(leaf, strings::whole(leaf, text)), base.value));
}

Result to_fixed(Leaf& leaf, Real value, Index places, Literal group, Literal point) {
  if (places < 0) return leaf.fail(errors::bad_argument, "The count of decimals cannot be negative");
  if (!number::is_finite(value.value)) return leaf.fail(errors::not_finite, value.value);
  return number::fixed_text(leaf, value.value, places, {.group = group, .point = point});
}

Result make_integer(Leaf& leaf, Value value) {
  if (Whole::accepts(value)) return Whole::from(value).value;
  if (Real::accepts(value)) return whole_part(leaf, Real::from(value).value);
  return leaf.convert(Leaf::first_argument_slot, hidden::integer);
}

constexpr Method integer_maker[] = {with_intrinsic(Intrinsic::to_integer, function<make_integer>("new"))};
constexpr Method real_maker[] = {with_intrinsic(Intrinsic::to_real, function<as_real>("new"))};

constexpr Method convertor_methods[] = {
    with_intrinsic(Intrinsic::to_integer, function<to_integer>("toInt")),
    with_intrinsic(Intrinsic::to_integer, function<to_integer>("toLong")),
    with_intrinsic(Intrinsic::to_real, function<to_real>("toReal")),
    with_intrinsic(Intrinsic::integer_text, function<literal>("toLiteral")),
    function<to_digits>("toLiteral&base"),
    function<from_digits>("toInt&base"),
    function<to_fixed>("toLiteral&decimals&grouping&point"),
    script("toLiteral&decimals&grouping", 3, R"(toLiteral:n &decimals:places &grouping:mark =
        $self toLiteral:n &decimals:places &grouping:mark &point:".".)"),
    script("toLiteral&decimals", 2,
           R"(toLiteral:n &decimals:places = $self toLiteral:n &decimals:places &grouping:"".)"),
    script("save&to", 2, "save:text &to:target = target << Variant new:text."),
};

constexpr Method variant_constructors[] = {
    script("new", 1, "new:text [ theText := convertor toLiteral:text. ]")};

constexpr Method variant_methods[] = {
    dispatches_as("variant"),
    script("int", 0, "int = convertor toInt:theText."),
    script("long", 0, "long = convertor toLong:theText."),
    script("real", 0, "real = convertor toReal:theText."),
    script(protocol::text, 0, "literal = theText."),
};

}  // namespace

constinit const Entries number_entries = {
    integer_box("system'Integer"),
    integer_box("system'Long"),
    declare(Entry::klass, "system'Real", {comparison_methods, number_methods, box_methods<Real>},
            {.parent = "Object",
             .form = Form::number_box,
             .fields = "theValue:real",
             .constructors = box_constructors<Real>}),
    declare(Entry::object, "system'IntNumber", {integer_maker}),
    declare(Entry::object, "system'LongNumber", {integer_maker}),
    declare(Entry::object, "system'RealNumber", {real_maker}),
    declare(Entry::klass, "system'Variant", {variant_methods},
            {.parent = "Object", .fields = "theText", .constructors = variant_constructors}),
    declare(Entry::object, "extensions'convertor", {convertor_methods}),
};

void add_number_views(Elena& elena) {
  const SharedClasses& classes = elena.runtime().classes;
  classes.number->add_view(elena, comparison_methods);
  classes.number->add_view(elena, number_methods);
  classes.integer->add_view(elena, integer_methods);
}

}  // namespace xeval::core::elena
