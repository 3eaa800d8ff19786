#include "grammars/dict/printing.hpp"

#include "engine/interop/plain_printer.hpp"
#include "engine/library/console.hpp"
#include "grammars/dict/language.hpp"

namespace xeval::core::dict {
namespace {

class DictPrinter final : public interop::PlainPrinter {
 public:
  DictPrinter(Vm& vm, DictLanguage& language)
      : PlainPrinter(vm, language, {.quote = '\'', .doubles_quote = true}), language_(language) {}

 private:
  void write_own(Value value) override {
    if (language_.is_dict(value)) {
      write_table(value.as<Table>(), {.open = "{", .close = "}", .cycle = "{...}"});
    } else if (const Closure* function = value.to<Closure>()) {
      out.append("<Func " + std::string(function->routine->name->view()) + ">");
    } else {
      out.append("<" + language_.type_name(value) + ">");
    }
  }

  DictLanguage& language_;
};

void write_all(Caller& caller, const List& values, std::string_view ending) {
  DictPrinter printer(caller.vm(), caller.language<DictLanguage>());
  for (const Value value : values) printer.print(value);
  printer.out.append(ending);
  console::write(caller, printer.out.view());
}

}  // namespace

String* text_of(Vm& vm, DictLanguage& language, Value value) {
  DictPrinter printer(vm, language);
  printer.print(value);
  return printer.out.finish();
}

void write(Caller& caller, const List& values) { write_all(caller, values, ""); }
void write_line(Caller& caller, const List& values) { write_all(caller, values, "\n"); }

}  // namespace xeval::core::dict
