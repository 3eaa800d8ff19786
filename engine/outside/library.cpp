#include "engine/outside/library.hpp"

#include "engine/interop/plain_equality.hpp"
#include "engine/interop/plain_printer.hpp"
#include "engine/interop/values.hpp"
#include "engine/library/console.hpp"
#include "engine/library/natives.hpp"
#include "engine/library/order.hpp"
#include "engine/library/strings.hpp"
#include "engine/tree/selector_names.hpp"

namespace xeval::core::outside {
namespace {

using number::AnyInteger;
using number::AnyNumber;
using number::AnyReal;

// Any value

class OutsidePrinter final : public interop::PlainPrinter {
 public:
  OutsidePrinter(Vm& vm, Language& language) : PlainPrinter(vm, language, {.letters = c_escape_letters}) {}

 private:
  void write_own(Value value) override {
    if (const Closure* function = value.to<Closure>()) {
      out.append("<function " + std::string(function->routine->name->view()) + ">");
    } else {
      out.append("<" + interop::type_name(runtime(), value) + ">");
    }
  }
};

Value text(Caller& caller, Value value) { return text_of(caller.vm(), caller.language(), value); }

void write(Caller& caller, const List& values) {
  OutsidePrinter printer(caller.vm(), caller.language());
  for (const Value value : values) printer.print(value);
  console::write(caller, printer.out.view());
}

template <bool Wanted>
bool equality(Caller& caller, Value left, Value right) {
  return interop::PlainEquality(caller).equal(left, right) == Wanted;
}

constexpr std::array object_methods = {
    method<equality<true>>(protocol::equal),
    method<equality<false>>(protocol::not_equal),
    method<text>(protocol::text),
};

// Numbers

template <Primitive Operation, class Operand>
constexpr Method on_numbers = method<natives::compute<Operation, Operand>>(selector_name(Operation));

Value power(Runtime& runtime, AnyNumber base, AnyNumber exponent) {
  return number::power(runtime, base, exponent);
}

constexpr std::array number_methods = {
    on_numbers<Primitive::add, AnyNumber>,          on_numbers<Primitive::subtract, AnyNumber>,
    on_numbers<Primitive::multiply, AnyNumber>,     on_numbers<Primitive::divide_truncating, AnyNumber>,
    on_numbers<Primitive::divide_real, AnyNumber>,  on_numbers<Primitive::divide_exact, AnyNumber>,
    on_numbers<Primitive::quotient, AnyReal>,       on_numbers<Primitive::floor_quotient, AnyReal>,
    on_numbers<Primitive::remainder, AnyReal>,      on_numbers<Primitive::modulo, AnyReal>,
    on_numbers<Primitive::bit_and, AnyInteger>,     on_numbers<Primitive::bit_or, AnyInteger>,
    on_numbers<Primitive::bit_xor, AnyInteger>,     on_numbers<Primitive::shift_left, AnyInteger>,
    on_numbers<Primitive::shift_right, AnyInteger>, on_numbers<Primitive::less, AnyReal>,
    on_numbers<Primitive::less_equal, AnyReal>,     on_numbers<Primitive::greater, AnyReal>,
    on_numbers<Primitive::greater_equal, AnyReal>,  method<power>(protocol::power),
    method<number::negate>(protocol::negate),
};

// Strings

template <Primitive Comparison>
bool is_ordered(Runtime& runtime, const Text& left, const Text& right) {
  return satisfies(strings::compare(runtime, left, right) <=> 0, Comparison);
}

constexpr std::array string_methods = {
    method<strings::concatenate>(protocol::add),
    method<is_ordered<Primitive::less>>(protocol::less),
    method<is_ordered<Primitive::less_equal>>(protocol::less_equal),
    method<is_ordered<Primitive::greater>>(protocol::greater),
    method<is_ordered<Primitive::greater_equal>>(protocol::greater_equal),
    method<natives::text_length>(protocol::size),
    method<natives::letter_at<0>>(protocol::get_index),
};

// Lists

Value append(Runtime& runtime, List& list, Value item) {
  interop::require_resizable(runtime, list);
  list.push(runtime.heap, item);
  return &list;
}

constexpr std::array list_methods = {
    method<natives::list_size>(protocol::size),
    method<natives::item_at<0>>(protocol::get_index),
    method<natives::store_item<0>>(protocol::set_index),
    natives::repeatable(method<append>("append")),
};

}  // namespace

void add_views(Language& language) {
  const SharedClasses& shared = language.runtime().classes;
  shared.object->add_view(language, object_methods);
  shared.number->add_view(language, number_methods);
  shared.string->add_view(language, string_methods);
  shared.character->add_view(language, string_methods);
  shared.list->add_view(language, list_methods);
}

String* text_of(Vm& vm, Language& language, Value value) {
  OutsidePrinter printer(vm, language);
  printer.print(value);
  return printer.out.finish();
}

const Method& text_function() {
  static constexpr Method row = function<text>("text");
  return row;
}

const Method& write_function() {
  static constexpr Method row = function<write>("write");
  return row;
}

}  // namespace xeval::core::outside
