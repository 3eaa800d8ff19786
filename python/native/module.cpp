// The entry of the module xeval._native.

#include "python/native/box.hpp"
#include "python/native/interrupts.hpp"
#include "xeval/version.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): Python names it.
PyMODINIT_FUNC PyInit__native() {
  using namespace xeval::python;
  static PyModuleDef definition{PyModuleDef_HEAD_INIT, "xeval._native", nullptr, -1};
  return guarded([] {
    const Ref crossing(PyImport_ImportModule("xeval._crossing"));
    const auto find = [&](const char* name) {
      return Ref(PyObject_GetAttrString(*crossing, name)).release();
    };
    helpers = {find("simplify"),    find("make_number"), find("make_time"),
               find("make_object"), find("make_error"),  find("describe_exception")};
    Interrupts::set_main_thread(PyLong_AsUnsignedLong(*Ref(find("MAIN_THREAD"))));

    Ref module(PyModule_Create(&definition));
    checked(PyModule_AddStringConstant(*module, "VERSION", XEVAL_VERSION));
    for (const auto add :
         {add_column_type, add_dialect_type, add_engine_types, add_formula_type, add_rule_type})
      add(*module);
    return module;
  });
}
