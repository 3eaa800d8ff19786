// An engine, and the handles to its scripts and its objects.
//
// Scripts run without the GIL, so nothing in Python keeps a second thread out of an engine. A Use does: the
// GIL guards the engine's record of who is in it.

#include <variant>

#include "python/native/box.hpp"
#include "python/native/interrupts.hpp"
#include "python/native/values.hpp"

namespace xeval::python {
namespace {

/// Its box keeps a dict of the Python objects that the engine needs.
struct SharedEngine {
  /// The keys of those that the engine has let go of. Freeing one can run any Python code, even code that
  /// uses the engine, so that waits until the engine's collector has ended.
  std::vector<std::size_t> unneeded{};

  std::unique_ptr<Engine> engine{};  ///< Null once it is closed.
  std::uint64_t user = 0;
  std::size_t uses = 0;
  std::size_t last_key = 0;

  /// What handles have let go of during a use. Freeing it touches the engine, so it waits for the end.
  std::vector<std::variant<Value, Script>> orphans{};
};
using EngineBox = Box<SharedEngine>;

// The system may give a new thread the identity of one that a fork has left behind, in the middle of its use.
std::uint64_t number_of_thread() {
  static std::uint64_t threads = 0;
  thread_local const std::uint64_t number = ++threads;
  return number;
}

void free_unneeded(PyObject* engine) {
  std::vector<std::size_t>& keys = EngineBox::open(engine).unneeded;
  while (!keys.empty()) {
    const Ref key(PyLong_FromSize_t(keys.back()));
    keys.pop_back();
    if (PyDict_DelItem(EngineBox::of(engine).keeps, *key) != 0) PyErr_Clear();
  }
}

/// One call into an engine. A host function may make another inside it.
class Use {
 public:
  explicit Use(PyObject* box) : box_(box), shared_(EngineBox::open(box)) {
    if (shared_.uses == 0) free_unneeded(box);
    if (!shared_.engine) refuse_usage("the engine is closed");
    if (shared_.uses > 0 && shared_.user != number_of_thread())
      refuse_usage("another thread is using this engine; give each thread its own");
    shared_.user = number_of_thread();
    ++shared_.uses;
  }
  Use(const Use&) = delete;
  Use& operator=(const Use&) = delete;
  ~Use() {
    if (--shared_.uses == 0) shared_.orphans.clear();
  }

  Engine* operator->() const { return shared_.engine.get(); }

  /// Answers the Value of something that may take long, so other threads and Ctrl-C get their turn.
  template <class Action>
  Ref run(const Action& action) const {
    Ref answer;
    shared_.engine->as_one_run([&] {
      const Interrupts interrupts(shared_.engine.get());
      checked(PyErr_CheckSignals());
      const auto without_gil = [&]() -> Value {
        const WithoutGil released;
        return action();
      };
      answer = to_python(without_gil(), box_);
    });
    return answer;
  }

 private:
  PyObject* box_;
  SharedEngine& shared_;
};

/// A Value or a Script. Its box keeps the engine's.
template <class T>
struct Handle {
  Handle(const T& held, PyObject* engine) : held(held), engine(engine) {}
  Handle(const Handle&) = delete;
  Handle& operator=(const Handle&) = delete;
  ~Handle() {
    SharedEngine& shared = EngineBox::open(engine);
    if (shared.uses > 0 && shared.user != number_of_thread())
      shared.orphans.emplace_back(std::in_place_type<T>, held);
  }

  T held;
  PyObject* engine;
};
using ObjectBox = Box<Handle<Value>>;
using ScriptBox = Box<Handle<Script>>;

/// An entry in an engine's dict. It goes when the engine's collector frees what needs it.
class Kept {
 public:
  Kept(PyObject* object, PyObject* engine)
      : engine_(engine), shared_(EngineBox::open(engine)), key_(++shared_.last_key) {
    checked(PyDict_SetItem(EngineBox::of(engine).keeps, *Ref(PyLong_FromSize_t(key_)), object));
  }
  Kept(const Kept&) = delete;
  Kept& operator=(const Kept&) = delete;
  ~Kept() { shared_.unneeded.push_back(key_); }

  PyObject* engine() const { return engine_; }

  /// Needs the GIL. Python's collector empties the dict of an engine that is garbage.
  Ref get() const {
    free_unneeded(engine_);
    PyObject* object = PyDict_GetItem(EngineBox::of(engine_).keeps, *Ref(PyLong_FromSize_t(key_)));
    if (object == nullptr) refuse_usage("the engine is closed");
    return Ref::to(object);
  }

 private:
  PyObject* engine_;
  SharedEngine& shared_;
  std::size_t key_;
};

auto host_function(PyObject* function, PyObject* engine) {
  return [kept = std::make_shared<Kept>(function, engine)](const Rest<Value>& arguments) {
    const WithGil gil;
    return for_the_library([&] { return call_host(*kept->get(), arguments, kept->engine()); });
  };
}

auto stream_function(PyObject* function, PyObject* engine) {
  return [kept = std::make_shared<Kept>(function, engine)](std::string_view bytes) {
    const WithGil gil;
    for_the_library([&] {
      const Ref data(PyBytes_FromStringAndSize(bytes.data(), static_cast<Py_ssize_t>(bytes.size())));
      call(*kept->get(), Ref(PyTuple_Pack(1, *data)));
    });
  };
}

Ref start_engine(PyObject* self, PyObject* arguments) {
  PyObject *limits, *folders, *writable_folders, *write_output, *write_error;
  int jit = 0;
  parse(arguments, "OOOpOO", &limits, &folders, &writable_folders, &jit, &write_output, &write_error);
  auto engine = std::make_unique<Engine>(
      Options{.limits = limits_in(limits),
              .grants = {.folders = texts_in(folders), .writable_folders = texts_in(writable_folders)},
              .jit = jit != 0});
  EngineBox::fill(self, std::make_unique<SharedEngine>(SharedEngine{.engine = std::move(engine)}),
                  *Ref(PyDict_New()));
  const Use use(self);
  use->on_output(stream_function(write_output, self));
  use->on_error_output(stream_function(write_error, self));
  return none();
}

Ref close_engine(PyObject* self, PyObject* /*arguments*/) {
  SharedEngine& shared = EngineBox::open(self);
  if (shared.uses > 0) refuse_usage("an engine cannot be closed while it runs");
  shared.engine.reset();
  PyDict_Clear(EngineBox::of(self).keeps);
  return none();
}

Ref interrupt_engine(PyObject* self, PyObject* /*arguments*/) {
  if (const auto& engine = EngineBox::open(self).engine) engine->interrupt();
  return none();
}

template <Value (Engine::*Run)(std::string_view, std::string_view, std::string_view)>
Ref run_text(PyObject* self, PyObject* arguments) {
  const std::vector<std::string> words = texts_in(arguments);
  const Use use(self);
  return use.run([&] { return (use.operator->()->*Run)(words.at(0), words.at(1), words.at(2)); });
}

Ref compile_text(PyObject* self, PyObject* arguments) {
  const std::vector<std::string> words = texts_in(arguments);
  const Use use(self);
  std::optional<Script> script;
  use.run([&] {
    script = use->compile(words.at(0), words.at(1), words.at(2));
    return Value();
  });
  return ScriptBox::make(std::make_unique<Handle<Script>>(*script, self), self);
}

Ref set_variable(PyObject* self, PyObject* arguments) {
  PyObject *name, *value;
  parse(arguments, "OO", &name, &value);
  const Use use(self);
  use->set(text_in(name), to_value(value, self));
  return none();
}

Ref get_variable(PyObject* self, PyObject* arguments) {
  const std::string name = texts_in(arguments).at(0);
  const Use use(self);
  return use.run([&] { return use->get(name); });
}

Ref has_variable(PyObject* self, PyObject* arguments) {
  return to_python(Use(self)->has(texts_in(arguments).at(0)));
}

Ref remove_variable(PyObject* self, PyObject* arguments) {
  Use(self)->remove(texts_in(arguments).at(0));
  return none();
}

Ref list_names(PyObject* self, PyObject* /*arguments*/) { return new_texts(Use(self)->names()); }

Ref list_languages(PyObject* self, PyObject* /*arguments*/) {
  std::vector<std::string> names;
  for (const LanguageInfo& language : Use(self)->languages()) names.push_back(language.name);
  return new_texts(names);
}

Ref define_function(PyObject* self, PyObject* arguments) {
  PyObject *name, *function;
  parse(arguments, "OO", &name, &function);
  const Use use(self);
  use->define(text_in(name), host_function(function, self));
  return none();
}

// Scripts that are compiled already keep a dialect that is replaced, so its functions are kept for good.
Ref add_dialect(PyObject* self, PyObject* arguments) {
  PyObject *name, *dialect;
  parse(arguments, "OO", &name, &dialect);
  const Use use(self);
  const Dialect& description = Box<Dialect>::open_argument(dialect, "a dialect");
  checked(PyDict_SetItem(EngineBox::of(self).keeps, dialect, Py_None));
  use->add(text_in(name), description);
  return none();
}

Ref run_script(PyObject* self, PyObject* arguments) {
  const Handle<Script>& script = ScriptBox::open(self);
  PyObject *names, *given;
  parse(arguments, "OO", &names, &given);
  const Use use(script.engine);
  const std::vector<Value> values = to_values(given, script.engine);
  std::vector<Input> inputs;
  for (const std::string& name : texts_in(names)) inputs.emplace_back(name, values.at(inputs.size()));
  return use.run([&] { return inputs.empty() ? script.held.run() : script.held.run(inputs); });
}

Ref list_variables(PyObject* self, PyObject* /*arguments*/) {
  return new_texts(ScriptBox::open(self).held.variables());
}

/// A method of an object's handle, which `Action` does with the object and the arguments.
template <Value (*Action)(const Value&, std::span<const Value>)>
Ref with_object(PyObject* self, PyObject* arguments) {
  const Handle<Value>& object = ObjectBox::open(self);
  const Use use(object.engine);
  const std::vector<Value> values = to_values(arguments, object.engine);
  return use.run([&] { return Action(object.held, values); });
}

Value call_object(const Value& object, std::span<const Value> arguments) { return object.apply(arguments); }

Value member_of_object(const Value& object, std::span<const Value> arguments) {
  if (arguments.empty()) refuse_usage("expected the name of a member");
  return object.get(arguments.front().as<std::string>());
}

Value send_to_object(const Value& object, std::span<const Value> arguments) {
  if (arguments.empty()) refuse_usage("expected the name of a method");
  const auto name = arguments.front().as<std::string>();
  switch (arguments.size() - 1) {
    case 0: return object.send(name);
    case 1: return object.send(name, arguments[1]);
    case 2: return object.send(name, arguments[1], arguments[2]);
    case 3: return object.send(name, arguments[1], arguments[2], arguments[3]);
    case 4: return object.send(name, arguments[1], arguments[2], arguments[3], arguments[4]);
    default: refuse_usage("a method can be given at most 4 arguments");
  }
}

Value text_of_object(const Value& object, std::span<const Value> /*arguments*/) { return object.to_string(); }

Value items_of_object(const Value& object, std::span<const Value> /*arguments*/) {
  return object.as<std::vector<Value>>();
}

PyMethodDef engine_methods[] = {method<start_engine>("start"),
                                method<close_engine>("close"),
                                method<interrupt_engine>("interrupt"),
                                method<run_text<&Engine::eval>>("eval"),
                                method<run_text<&Engine::load>>("load"),
                                method<compile_text>("compile"),
                                method<set_variable>("set"),
                                method<get_variable>("get"),
                                method<has_variable>("has"),
                                method<remove_variable>("remove"),
                                method<list_names>("names"),
                                method<list_languages>("languages"),
                                method<define_function>("define"),
                                method<add_dialect>("add"),
                                {}};
PyMethodDef script_methods[] = {method<run_script>("run"), method<list_variables>("variables"), {}};
PyMethodDef object_methods[] = {
    method<with_object<call_object>>("call"),      method<with_object<member_of_object>>("get"),
    method<with_object<send_to_object>>("send"),   method<with_object<text_of_object>>("text"),
    method<with_object<items_of_object>>("items"), {}};

}  // namespace

Value function_for_engine(PyObject* function, PyObject* engine) { return host_function(function, engine); }

Ref new_handle(const Value& value, PyObject* engine) {
  return ObjectBox::make(std::make_unique<Handle<Value>>(value, engine), engine);
}

std::optional<Value> value_of_handle(PyObject* object, PyObject* engine) {
  if (!PyObject_TypeCheck(object, ObjectBox::type)) return {};
  const Handle<Value>& handle = ObjectBox::open(object);
  if (handle.engine != engine) refuse_usage("this object belongs to another engine");
  return handle.held;
}

void add_engine_types(PyObject* module) {
  EngineBox::add_type(module, "xeval._native.Engine", engine_methods);
  ScriptBox::add_type(module, "xeval._native.Script", script_methods);
  ObjectBox::add_type(module, "xeval._native.Object", object_methods);
}

}  // namespace xeval::python
