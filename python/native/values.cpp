#include "python/native/values.hpp"

#include "api/exact.hpp"
#include "engine/platform/stack.hpp"

namespace xeval::python {
namespace {

using Kind = Value::Kind;
using core::time::second;

/// What xeval._crossing.simplify makes of an object.
enum class Form { plain, function, integer, decimal, fraction, instant, duration };

int deeper(int depth) {
  if (depth >= 1000) throw Error(Error::Kind::limit, "the value holds itself, or is over 1000 levels deep");
  if (!core::platform::has_stack_room())
    throw Error(Error::Kind::limit, "the value is too deep for this thread's stack");
  return depth + 1;
}

// Converting an item can run Python code, which may change the container. So each is held meanwhile.
Value list_to_value(PyObject* sequence, PyObject* engine, int depth) {
  std::vector<Value> items;
  items.reserve(Py_SIZE(sequence));
  for (Py_ssize_t i = 0; i < PySequence_Size(sequence); ++i)
    items.push_back(to_value(*Ref(PySequence_GetItem(sequence, i)), engine, depth));
  return detail::make_list(std::move(items));
}

Value dict_to_value(PyObject* dict, PyObject* engine, int depth) {
  std::vector<Value> flat;
  PyObject* key = nullptr;
  PyObject* item = nullptr;
  for (Py_ssize_t position = 0; PyDict_Next(dict, &position, &key, &item) != 0;) {
    for (const Ref& part : {Ref::to(key), Ref::to(item)}) flat.push_back(to_value(*part, engine, depth));
  }
  return detail::make_map(std::move(flat));
}

Value other_to_value(PyObject* object, PyObject* engine, int depth) {
  if (std::optional<Value> value = value_of_handle(object, engine)) return std::move(*value);
  const Ref simplified = call(helpers.simplify, Ref(PyTuple_Pack(1, object)));
  int form = 0;
  PyObject* parts = nullptr;
  parse(*simplified, "iO", &form, &parts);
  switch (static_cast<Form>(form)) {
    case Form::plain: return to_value(parts, engine, deeper(depth));
    case Form::function:
      if (engine == nullptr) refuse_type("data, since only an engine takes a function as a value", object);
      return function_for_engine(object, engine);
    case Form::integer: return BigInt{std::string(text_in(parts))};
    case Form::decimal: return Decimal{std::string(text_in(parts))};
    case Form::fraction: {
      const std::vector<std::string> terms = texts_in(parts);
      return api::make_fraction(terms.at(0), terms.at(1));
    }
    default: {
      long long seconds = 0;
      long long nanoseconds = 0;
      int offset = 0;
      unsigned char zone_form = 0;
      parse(parts, "LLib", &seconds, &nanoseconds, &offset, &zone_form);
      return api::make_time({static_cast<Form>(form) == Form::instant, seconds * second + nanoseconds, offset,
                             static_cast<core::time::Zone::Form>(zone_form)});
    }
  }
}

Ref list_to_python(std::span<const Value> items, PyObject* engine, int depth) {
  Ref list(PyList_New(0));
  for (const Value& item : items) checked(PyList_Append(*list, *to_python(item, engine, depth)));
  return list;
}

Ref map_to_python(std::span<const Value> flat, PyObject* engine, int depth) {
  Ref dict(PyDict_New());
  for (std::size_t i = 0; i < flat.size(); i += 2) {
    Ref key = to_python(flat[i], engine, depth);
    if (PyList_CheckExact(*key)) key = Ref(PyList_AsTuple(*key));
    checked(PyDict_SetItem(*dict, *key, *to_python(flat[i + 1], engine, depth)));
  }
  if (static_cast<std::size_t>(PyDict_Size(*dict)) != flat.size() / 2)
    throw Error(Error::Kind::runtime, "the map has two keys that are one to Python, such as 1 and true");
  return dict;
}

Ref time_to_python(const api::Time& time) {
  const auto seconds = static_cast<long long>(core::time::floor_units(time.nanos, second));
  const auto nanoseconds = static_cast<int>(core::time::past_units(time.nanos, second));
  return call(helpers.make_time, Ref(Py_BuildValue("iLiii", time.is_instant ? 1 : 0, seconds, nanoseconds,
                                                   time.offset, static_cast<int>(time.form))));
}

}  // namespace

Value to_value(PyObject* object, PyObject* engine, int depth) {
  if (PyLong_CheckExact(object)) {
    int overflow = 0;
    const long long word = PyLong_AsLongLongAndOverflow(object, &overflow);
    if (overflow == 0) return word;
  }
  if (PyFloat_CheckExact(object)) return PyFloat_AsDouble(object);
  if (PyUnicode_CheckExact(object)) return text_in(object);
  if (PyBool_Check(object)) return object == Py_True;
  if (object == Py_None) return {};
  if (PyList_CheckExact(object) || PyTuple_CheckExact(object))
    return list_to_value(object, engine, deeper(depth));
  if (PyDict_CheckExact(object)) return dict_to_value(object, engine, deeper(depth));
  return other_to_value(object, engine, depth);
}

std::vector<Value> to_values(PyObject* tuple, PyObject* engine) {
  std::vector<Value> values(checked(PyTuple_Size(tuple)));
  for (Py_ssize_t i = 0; i < std::ssize(values); ++i) values[i] = to_value(PyTuple_GetItem(tuple, i), engine);
  return values;
}

Ref to_python(const Value& value, PyObject* engine, int depth) {
  switch (value.kind()) {
    case Kind::nil: return none();
    case Kind::boolean: return Ref::to(detail::Access::bits(value) != 0 ? Py_True : Py_False);
    case Kind::real: return Ref(PyFloat_FromDouble(value.as<double>()));
    case Kind::string: return new_text(value.as<std::string_view>());
    case Kind::integer:
      if (detail::Access::is_word(value)) return Ref(PyLong_FromLongLong(value.as<std::int64_t>()));
      [[fallthrough]];
    case Kind::decimal:
    case Kind::rational:
      return call(helpers.make_number, Ref(Py_BuildValue("si", api::exact_text(value).c_str(),
                                                         value.kind() == Kind::integer ? 1 : 0)));
    case Kind::list:
      if (const auto items = detail::items_of(value)) return list_to_python(*items, engine, deeper(depth));
      break;
    case Kind::map:
      if (const auto flat = detail::keys_and_values_of(value))
        return map_to_python(*flat, engine, deeper(depth));
      break;
    case Kind::object:
      if (const auto time = api::time_of(value)) return time_to_python(*time);
      break;
    case Kind::function: break;
  }
  if (engine == nullptr)
    detail::refuse(value, "data, since only a function of an engine takes a script's own object");
  return call(helpers.make_object, Ref(PyTuple_Pack(1, *new_handle(value, engine))));
}

Value call_host(PyObject* function, std::span<const Value> arguments, PyObject* engine) {
  const WithGil gil;
  return for_the_library([&] {
    const Ref answer = call(*Ref::to(function), Ref(PyList_AsTuple(*list_to_python(arguments, engine, 0))));
    return to_value(*answer, engine);
  });
}

}  // namespace xeval::python
