#include "python/native/object_copier.hpp"

#include "engine/standard/values.hpp"

namespace xeval::python {
namespace {

/// What an engine needs to make records quickly. It keeps no name alive.
class Records final : public core::Roots {
 public:
  explicit Records(core::Runtime& runtime)
      : Roots(runtime.heap), runtime_(runtime), class_(core::standard::record_class(runtime)) {}

  core::Table* make(std::size_t size) const { return core::Table::make(runtime_.heap, class_, size); }

  /// The interned name, which a rule's code finds by its address. A str that is a key of many dicts is mostly
  /// one object, so its address tells where to look.
  core::String* name(PyObject* key, std::string_view text) {
    core::String*& known = names_[reinterpret_cast<std::uintptr_t>(key) / 16 % names_.size()];
    if (known == nullptr || !api::is_same_text(known->view(), text)) known = runtime_.intern(text);
    return known;
  }

 private:
  void trace(core::Tracer& tracer) const override { tracer.mark(class_); }
  void forget_dead(const core::Tracer& tracer) override {
    for (core::String*& known : names_) {
      if (known != nullptr && !tracer.is_marked(known)) known = nullptr;
    }
  }

  core::Runtime& runtime_;
  core::Class* class_;
  std::array<core::String*, 256> names_{};
};

/// The copying of one input. Each function answers unset to give up.
class Copy {
 public:
  explicit Copy(detail::EngineState& state) : state_(state) {}

  [[gnu::always_inline]] core::Value member(PyObject* dict, const PathTree& paths) {
    PyObject* object = PyDict_GetItemWithError(dict, *paths.key);
    if (object == nullptr) return give_up();
    return paths.is_used_whole || !PyDict_CheckExact(object) ? whole(object) : named_members(object, paths);
  }

 private:
  // The reader meets the same exception, if the rule gets that far.
  static core::Value give_up() {
    PyErr_Clear();
    return core::Value::unset();
  }

  /// A rule may read only the first of many items, and then copying all would be the slower way.
  bool can_afford(Py_ssize_t items) { return (allowance_ -= items) >= 0; }

  std::optional<std::string_view> text_of(PyObject* text) {
    Py_ssize_t size = 0;
    const char* bytes = PyUnicode_CheckExact(text) ? PyUnicode_AsUTF8AndSize(text, &size) : nullptr;
    if (bytes == nullptr || !can_afford(size / 64)) return {};
    return std::string_view(bytes, size);
  }

  [[gnu::always_inline]] core::Value whole(PyObject* object) {
    if (PyLong_CheckExact(object)) {
      int overflow = 0;
      const long long word = PyLong_AsLongLongAndOverflow(object, &overflow);
      return overflow == 0 ? core::Value::integer(word) : give_up();
    }
    if (PyUnicode_CheckExact(object)) {
      const auto text = text_of(object);
      return text ? core::Value(state_.strings.make(*text)) : give_up();
    }
    if (PyFloat_CheckExact(object)) return core::Value::real(PyFloat_AsDouble(object));
    if (PyBool_Check(object)) return core::Value::boolean(object == Py_True);
    if (object == Py_None) return {};
    if (PyList_CheckExact(object)) return items(object, PyList_GetItem);
    if (PyTuple_CheckExact(object)) return items(object, PyTuple_GetItem);
    return PyDict_CheckExact(object) ? all_members(object) : give_up();
  }

  core::Value items(PyObject* sequence, PyObject* (*item_at)(PyObject*, Py_ssize_t)) {
    const Py_ssize_t size = Py_SIZE(sequence);
    if (!can_afford(size)) return give_up();
    core::List* list = state_.runtime.list(size);
    for (Py_ssize_t i = 0; i < size; ++i) {
      const core::Value item = whole(item_at(sequence, i));
      if (item.is_unset()) return item;
      list->push(state_.runtime.heap, item);
    }
    return list;
  }

  core::Value all_members(PyObject* dict) {
    const Py_ssize_t size = PyDict_Size(dict);
    if (!can_afford(2 * size)) return give_up();
    auto& records = state_.runtime.service<Records>();
    core::Table* record = records.make(size);
    PyObject* key = nullptr;
    PyObject* item = nullptr;
    for (Py_ssize_t position = 0; PyDict_Next(dict, &position, &key, &item) != 0;) {
      const auto name = text_of(key);
      const core::Value value = name ? whole(item) : give_up();
      if (!name || value.is_unset()) return value;
      record->append(state_.runtime.heap, records.name(key, *name), value);
    }
    return record;
  }

  // A look-up may run the __eq__ of a key, which could drop the dict.
  core::Value named_members(PyObject* dict, const PathTree& paths) {
    const Ref held = Ref::to(dict);
    auto& records = state_.runtime.service<Records>();
    core::Table* record = records.make(paths.members.size());
    for (const PathTree& inner : paths.members) {
      const core::Value value = member(dict, inner);
      if (value.is_unset()) return value;
      record->append(state_.runtime.heap, records.name(*inner.key, inner.name), value);
    }
    return record;
  }

  detail::EngineState& state_;
  Py_ssize_t allowance_ = 128;
};

}  // namespace

core::Value ObjectCopier::copy(detail::EngineState& state, std::size_t slot) const {
  return inputs_[slot] != nullptr ? Copy(state).member(dict_, *inputs_[slot]) : core::Value::unset();
}

}  // namespace xeval::python
