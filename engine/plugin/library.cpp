// The built-in methods. stock/ has those that a view must name.

#include "engine/plugin/library.hpp"

#include "engine/interop/values.hpp"
#include "engine/library/comparer.hpp"
#include "engine/library/escapes.hpp"
#include "engine/library/natives.hpp"
#include "engine/library/number/write.hpp"
#include "engine/library/printer.hpp"
#include "engine/library/strings.hpp"
#include "engine/object/intrinsic.hpp"
#include "engine/tree/tree.hpp"

namespace xeval::core::plugin {
namespace {

using library::Type;
using number::AnyInteger;
using number::AnyNumber;
using number::AnyReal;

bool is_dictionary(const PluginLanguage& language, Value value) {
  return language.runtime().class_of(value) == language.class_of(Type::dictionary);
}

// Printing

class PlainPrinter final : public Printer {
 public:
  PlainPrinter(Vm& vm, PluginLanguage& language) : Printer(vm.runtime()), vm_(vm), language_(language) {}

 private:
  void write(Value value) override {
    const library::Rules& rules = language_.rules();
    if (value.is_int()) {
      out.append(number::IntText(value.as_int()).view());
    } else if (Text::accepts(value) && is_nested()) {
      const std::string_view letters = rules.doubles_quote ? "" : c_escape_letters;
      append_quoted(out, Text::from(value),
                    {.quote = rules.quote, .doubles_quote = rules.doubles_quote, .letters = letters});
    } else if (Text::accepts(value)) {
      out.append(Text::from(value).view());
    } else if (value.is_nil()) {
      out.append("nil");
    } else if (value.is_boolean()) {
      out.append(value.is_true() ? "true" : "false");
    } else if (number::is_number(value)) {
      out.append(number::text(runtime(), value));
    } else if (interop::is_foreign(language_, value)) {
      out.append(interop::text_of(vm_, language_, value)->view());
    } else if (const List* list = value.to<List>()) {
      write_list(*list, {.open = "[", .close = "]", .cycle = "[...]"});
    } else if (is_dictionary(language_, value)) {
      write_table(value.as<Table>(), {.open = "{", .close = "}", .cycle = "{...}"});
    } else if (const Closure* function = value.to<Closure>()) {
      out.append("<" + std::string(rules.function_label) + " " +
                 std::string(function->routine->name->view()) + ">");
    } else {
      out.append("<" + language_.type_name(value) + ">");
    }
  }

  Vm& vm_;
  PluginLanguage& language_;
};

Value text(Caller& caller, Value value) {
  return text_of(caller.vm(), caller.language<PluginLanguage>(), value);
}

template <bool EndsLine>
void write_all(Caller& caller, const List& values) {
  PlainPrinter printer(caller.vm(), caller.language<PluginLanguage>());
  for (const Value value : values) printer.print(value);
  if (EndsLine) printer.out.append("\n");
  console::write(caller, printer.out.view());
}

// Comparing

/// Numbers, strings, lists and dictionaries count by their content, a foreign object is asked, and any other
/// is equal only to itself.
class PlainEquality final : public Comparer {
 public:
  explicit PlainEquality(Caller& caller) : Comparer(caller), caller_(caller) {}

 private:
  int order(Value left, Value right) override { return are_equal(left, right) ? 0 : 1; }

  bool are_equal(Value left, Value right) {
    const auto& language = caller_.language<PluginLanguage>();
    if (interop::is_foreign(language, left)) return caller_.send(protocol::equal, left, {right})->is_true();
    if (number::is_number(left) && number::is_number(right)) return number::equal(runtime(), left, right);
    if (left.identical(right)) return true;
    if (const auto order = natural_order(runtime(), left, right)) return std::is_eq(*order);
    if (left.is<List>() && right.is<List>()) return order_lists(left.as<List>(), right.as<List>()) == 0;
    return is_dictionary(language, left) && is_dictionary(language, right) &&
           match_tables(left.as<Table>(), right.as<Table>()) == 0;
  }

  Caller& caller_;
};

template <bool Wanted>
bool equality(Caller& caller, Value left, Value right) {
  return PlainEquality(caller).equal(left, right) == Wanted;
}

template <Primitive Comparison>
bool compare_anything(Caller& caller, Value left, Value right) {
  if (const auto order = natural_order(caller, left, right)) return number::holds(Comparison, *order);
  return number::holds(Comparison, std::partial_ordering::equivalent) && equality<true>(caller, left, right);
}

template <Primitive Comparison>
bool compare_texts(Runtime& runtime, const Text& left, const Text& right) {
  return number::holds(Comparison, strings::compare(runtime, left, right) <=> 0);
}

template <Primitive Operation, class Operand>
constexpr Method on_numbers = method<natives::compute<Operation, Operand>>(selector_name(Operation));

template <Primitive... Comparison>
struct OrderRows {
  static constexpr std::array of_anything = {
      method<compare_anything<Comparison>>(selector_name(Comparison))...};
  static constexpr std::array of_numbers = {on_numbers<Comparison, AnyReal>...};
  static constexpr std::array of_texts = {method<compare_texts<Comparison>>(selector_name(Comparison))...};
};

using Orders =
    OrderRows<Primitive::less, Primitive::less_equal, Primitive::greater, Primitive::greater_equal>;

// Any value

bool has_type(Leaf& leaf, Value value, std::string_view name) {
  const std::string type = leaf.language<PluginLanguage>().type_name(value);
  return leaf.language().folds_case ? ascii::equal_ignoring_case(type, name) : type == name;
}

bool is_keyed(Runtime& runtime, Value value) {
  return interop::container(runtime, value) == interop::Container::keyed;
}

Result each_item(Leaf& leaf, Value collection) {
  auto& language = leaf.language<PluginLanguage>();
  if (interop::is_foreign(language, collection) && !is_keyed(leaf, collection)) {
    return leaf.forward(protocol::iterate, collection);
  }
  if (List* list = collection.to<List>()) return language.cursor_over(*list);
  return leaf.fail(has_no_items, collection);
}

Result each_pair(Leaf& leaf, Value collection) {
  if (!is_keyed(leaf, collection)) return leaf.fail(has_no_pairs, collection);
  return leaf.forward(protocol::iterate, collection);
}

/// The cursor of a keyed container gives pairs as its items.
Result next_pair(Leaf& leaf, Value cursor, Value end) { return leaf.forward(protocol::next, cursor, {end}); }

constexpr std::array object_methods = {
    method<equality<true>>(protocol::equal),
    method<equality<false>>(protocol::not_equal),
    method<text>(protocol::text),
    function<text>(messages::text_of),
    method<has_type>(messages::has_type),
    method<each_item>(messages::each_item),
    method<each_pair>(messages::each_pair),
    method<next_pair>(protocol::next_pair),
};

// Numbers

Value power(Runtime& runtime, AnyNumber base, AnyNumber exponent) {
  return number::power(runtime, base, exponent);
}

constexpr std::array number_methods = {
    on_numbers<Primitive::add, AnyNumber>,          on_numbers<Primitive::subtract, AnyNumber>,
    on_numbers<Primitive::multiply, AnyNumber>,     on_numbers<Primitive::divide_truncating, AnyNumber>,
    on_numbers<Primitive::divide_real, AnyNumber>,  on_numbers<Primitive::divide_exact, AnyNumber>,
    on_numbers<Primitive::bit_and, AnyInteger>,     on_numbers<Primitive::bit_or, AnyInteger>,
    on_numbers<Primitive::bit_xor, AnyInteger>,     on_numbers<Primitive::shift_left, AnyInteger>,
    on_numbers<Primitive::shift_right, AnyInteger>, method<power>(protocol::power),
    method<number::negate>(protocol::negate),
};

template <class Operand>
constexpr std::array whole_divisions = {
    on_numbers<Primitive::quotient, Operand>,
    on_numbers<Primitive::floor_quotient, Operand>,
    on_numbers<Primitive::remainder, Operand>,
    on_numbers<Primitive::modulo, Operand>,
};

// Strings and lists

template <int Origin>
constexpr std::array string_methods = {
    core::with_intrinsic(Intrinsic::concatenate, method<strings::concatenate>(protocol::add)),
    method<natives::text_length>(protocol::size),
    method<natives::letter_at<Origin>>(protocol::get_index),
};

template <int Origin>
constexpr std::array list_methods = {
    method<natives::list_size>(protocol::size),
    method<natives::item_at<Origin>>(protocol::get_index),
    method<natives::store_item<Origin>>(protocol::set_index),
    method<write_all<false>>(messages::write),
    method<write_all<true>>(messages::write_line),
};

// The entries of a dictionary, and the fields of an instance

Value entry(Runtime& runtime, const Table& table, const Text& key) {
  runtime.work(key.view().size());
  const Table::Entry* found = table.find(strings::whole(runtime, key));
  return found != nullptr ? found->value : Value::nil();
}

Value store_entry(Runtime& runtime, Table& table, const Text& key, Value value) {
  runtime.work(key.view().size());
  table.set(runtime.heap, strings::whole(runtime, key), value);
  return value;
}

Value walk_entries(Leaf& leaf, const Table& table) {
  return leaf.language<PluginLanguage>().cursor_over(table);
}
Result walk_instance(Leaf& leaf, Value instance) { return leaf.forward(protocol::iterate, instance); }

}  // namespace

void add_built_in_methods(PluginLanguage& language) {
  static constexpr Method member = method<entry>(protocol::get_member);
  static constexpr Method store_member = natives::repeatable(method<store_entry>(protocol::set_member));
  static const std::array dictionary_methods = {
      member,
      store_member,
      core::with_intrinsic(Intrinsic::text_item, method<entry>(protocol::get_index)),
      core::with_intrinsic(Intrinsic::text_store,
                           natives::repeatable(method<store_entry>(protocol::set_index))),
      row_of(library::Method{protocol::size, stock::count}),
      method<walk_entries>(protocol::iterate),
  };
  static constexpr std::array instance_methods = {member, store_member,
                                                  method<walk_instance>(messages::each_item),
                                                  method<walk_instance>(messages::each_pair)};
  static const std::array class_methods = {row_of(library::Method{protocol::call, stock::instantiate})};

  const library::Rules& rules = language.rules();
  language.add_methods(Type::any, object_methods);
  language.add_methods(Type::number, number_methods);
  language.add_methods(Type::string, rules.first_index == 0 ? string_methods<0> : string_methods<1>);
  language.add_methods(Type::list, rules.first_index == 0 ? list_methods<0> : list_methods<1>);
  language.add_methods(Type::dictionary, dictionary_methods);
  language.add_methods(Type::instance, instance_methods);
  language.add_methods(Type::klass, class_methods);

  if (rules.has_fractions) {
    language.add_methods(Type::number, whole_divisions<AnyReal>);
  } else {
    language.add_methods(Type::integer, whole_divisions<AnyInteger>);
  }
  if (rules.compares_anything) {
    language.add_methods(Type::any, Orders::of_anything);
  } else {
    language.add_methods(Type::number, Orders::of_numbers);
    language.add_methods(Type::string, Orders::of_texts);
  }
}

String* text_of(Vm& vm, PluginLanguage& language, Value value) {
  PlainPrinter printer(vm, language);
  printer.print(value);
  return printer.out.finish();
}

}  // namespace xeval::core::plugin
