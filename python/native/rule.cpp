// A rule, for one dict and for a table. xeval.Rule derives from its type, so a call runs no Python.

#include "python/native/box.hpp"
#include "python/native/collector.hpp"
#include "python/native/interrupts.hpp"
#include "python/native/object_copier.hpp"
#include "python/native/table.hpp"
#include "python/native/values.hpp"

#include "api/rule/rule_data.hpp"
#include "engine/text/ascii.hpp"

namespace xeval::python {
namespace {

struct PreparedRule {
  explicit PreparedRule(const Rule& rule) : rule(rule), paths(PathTree::of(rule.paths())) {
    for (const std::string& name : data().slot_names) inputs.push_back(paths.find(name));
  }

  const detail::RuleData& data() const { return *detail::Access::data(rule); }

  Rule rule;
  PathTree paths;
  std::vector<const PathTree*> inputs;

  /// The dialect's constants that the rule reads, unless it was told its inputs.
  std::vector<Ref> constants;
};
using RuleBox = Box<PreparedRule>;

/// Reads one row of a table. The root has no address, and any other node is an array and an index into it.
class RowReader final : public TreeReader {
 public:
  explicit RowReader(const Table& table) : table_(table) {}

  Node root(std::span<const Table::Place> places, std::size_t row) {
    places_ = places;
    has_read_null = false;
    return {nullptr, row};
  }

  Kind kind(Node node) const override {
    if (node.address == nullptr) return Kind::map;
    const Array::Type type = array_at(node).type;
    const bool is_list = type == Array::Type::list || type == Array::Type::fixed_list;
    if ((!is_list && type != Array::Type::record) || array_at(node).is_null(node.tag)) return Kind::scalar;
    return is_list ? Kind::list : Kind::map;
  }

  std::optional<Node> member(Node map, std::string_view name) const override {
    for (std::size_t i = 0; i < size(map); ++i) {
      if (name_of(map, i) != name) continue;
      if (map.address == nullptr) return Node{places_[i].array, places_[i].start + map.tag};
      return Node{&array_at(map).children[i], array_at(map).offset + map.tag};
    }
    return {};
  }

  Node item(Node list, std::size_t index) const override {
    return {&array_at(list).children.at(0), array_at(list).range(list.tag).first + index};
  }

  std::size_t size(Node node) const override {
    if (node.address == nullptr) return table_.width();
    if (array_at(node).type == Array::Type::record) return array_at(node).children.size();
    const auto [start, end] = array_at(node).range(node.tag);
    return end - start;
  }

  Value scalar(Node node) const override {
    Value value = array_at(node).value(node.tag);
    has_read_null |= value.is_nil();
    return value;
  }

  std::optional<std::vector<std::string>> keys(Node map) const override {
    std::vector<std::string> names(size(map));
    for (std::size_t i = 0; i < names.size(); ++i) names[i] = name_of(map, i);
    return names;
  }

  mutable bool has_read_null = false;

 private:
  static const Array& array_at(Node node) { return *static_cast<const Array*>(node.address); }

  const std::string& name_of(Node map, std::size_t index) const {
    return map.address == nullptr ? table_.name(index) : array_at(map).children[index].name;
  }

  const Table& table_;
  std::span<const Table::Place> places_;
};

/// Every language names the types that it refuses. What stands in quotes is the user's.
bool blames_null(const Error& error) {
  std::string word;
  char quote = 0;
  for (const char letter : error.message() + ' ') {
    if (quote == 0 && core::ascii::is_word_part(letter)) {
      word += letter;
      continue;
    }
    if (word == "null" || word == "null_type" || word == "nil")
      return error.cause() == Error::Cause::type_mismatch;
    word.clear();
    if (quote == 0 ? letter == '"' || letter == '\'' : letter == quote) quote = quote == 0 ? letter : '\0';
  }
  return false;
}

/// As in SQL, an operation that cannot take a null makes its row null.
Value evaluate_row(const Rule& rule, const RowReader& reader, TreeReader::Node root) {
  const Result<Value> result = rule.try_evaluate_tree({reader, root});
  return !result && reader.has_read_null && blames_null(result.error()) ? Value() : *result;
}

Ref compile_rule(PyObject* self, PyObject* arguments) {
  PyObject *text, *language, *schema, *inputs, *names, *functions, *limits;
  int result = 0;
  int jit = 0;
  parse(arguments, "OOOOOOiOp", &text, &language, &schema, &inputs, &names, &functions, &result, &limits,
        &jit);
  RuleOptions options{.inputs = texts_in(inputs), .limits = limits_in(limits), .jit = jit != 0};
  if (schema != Py_None) options.schema = Schema::from_json(text_in(schema));
  if (result > 0 && result <= static_cast<int>(Value::Kind::map))
    options.result = static_cast<Value::Kind>(result);
  Py_ssize_t index = 0;
  for (const std::string& name : texts_in(names))
    options.functions.define(name, BorrowedFunction{*Ref::to(PyTuple_GetItem(functions, index++))});

  const Rule rule =
      PyUnicode_Check(language)
          ? Rule::compile(text_in(language), text_in(text), options)
          : Rule::compile(Box<Dialect>::open_argument(language, "a language"), text_in(text), options);
  RuleBox::fill(self, std::make_unique<PreparedRule>(rule), arguments);
  return none();
}

Ref note_constants(PyObject* self, PyObject* names) {
  std::vector<Ref>& constants = RuleBox::open(self).constants;
  if (!constants.empty()) refuse_usage("this object is set up already");
  for (const std::string& name : texts_in(names)) constants.push_back(new_text(name));
  return none();
}

[[noreturn]] void refuse_constant(std::string_view name) {
  refuse_usage("'" + std::string(name) +
               "' is both an input and a constant of the language; give the rule `inputs`, "
               "with the name to read the input, or without it to read the constant");
}

Ref evaluate_dict(const PreparedRule& prepared, PyObject* dict) {
  for (const Ref& constant : prepared.constants) {
    if (checked(PyDict_Contains(dict, *constant)) != 0) refuse_constant(text_in(*constant));
  }
  const ObjectReader reader;
  std::optional<Error> error;
  const Value result = api::evaluate_tree(prepared.data(), {reader, ObjectReader::root(dict, prepared.paths)},
                                          ObjectCopier(dict, prepared.inputs), error);
  if (result.kind() == Value::Kind::boolean)
    return Ref::to(detail::Access::bits(result) != 0 ? Py_True : Py_False);
  if (!error) return to_python(result);
  set_exception(*error);
  return {};
}

/// Whatever is not one dict, or keywords alone, goes to the package to become a dict.
Ref call_rule(PyObject* self, PyObject* arguments, PyObject* keywords) {
  const PreparedRule& prepared = RuleBox::open(self);
  const Py_ssize_t count = Py_SIZE(arguments);
  PyObject* inputs = count == 0                          ? keywords
                     : count == 1 && keywords == nullptr ? PyTuple_GetItem(arguments, 0)
                                                         : nullptr;
  if (inputs != nullptr && PyDict_CheckExact(inputs)) return evaluate_dict(prepared, inputs);

  const Ref merged =
      call(*Ref(PyObject_GetAttrString(self, "_merge")),
           Ref(PyTuple_Pack(2, arguments, keywords != nullptr ? keywords : *Ref(PyDict_New()))));
  if (!PyDict_CheckExact(*merged)) refuse_type("a dict", *merged);
  return evaluate_dict(prepared, *merged);
}

Ref evaluate_json(PyObject* self, PyObject* arguments) {
  PyObject* text = nullptr;
  parse(arguments, "O", &text);
  return to_python(RuleBox::open(self).rule.evaluate_json(text_in(text)));
}

Ref evaluate_table(PyObject* self, PyObject* arguments) {
  const PreparedRule& prepared = RuleBox::open(self);
  PyObject* sources = nullptr;
  parse(arguments, "O", &sources);
  const Table table(sources);
  for (const Ref& constant : prepared.constants) {
    for (std::size_t i = 0; i < table.width(); ++i) {
      if (table.name(i) == text_in(*constant)) refuse_constant(table.name(i));
    }
  }
  const auto evaluate = [&] {
    Interrupts interrupts;
    const WithoutGil released;
    RowReader reader(table);
    Collector results(table.rows(), prepared.data().result);
    table.walk(SIZE_MAX, [&](std::size_t first_row, std::size_t count, auto places) {
      for (std::size_t row = 0; row < count; ++row) {
        interrupts.check();
        try {
          results.add(evaluate_row(prepared.rule, reader, reader.root(places, row)));
        } catch (const Error& error) {
          throw RowError{error, first_row + row};
        }
      }
    });
    return results.finish();
  };
  return new_column(evaluate());
}

Ref list_paths(PyObject* self, PyObject* /*arguments*/) {
  return new_texts(RuleBox::open(self).rule.paths());
}

PyMethodDef rule_methods[] = {
    method<compile_rule>("_compile"),          method<evaluate_json>("_evaluate_json"),
    method<evaluate_table>("_evaluate_table"), method<list_paths>("_paths"),
    method<note_constants>("_note_constants"), {}};

}  // namespace

void add_rule_type(PyObject* module) {
  RuleBox::add_type(module, "xeval._native.Rule", rule_methods, {call_slot<call_rule>()});
}

}  // namespace xeval::python
