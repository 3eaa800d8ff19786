#include "grammars/dict/printing.hpp"

#include "engine/interop/values.hpp"
#include "engine/library/console.hpp"
#include "engine/library/escapes.hpp"
#include "engine/library/number/write.hpp"
#include "engine/library/printer.hpp"
#include "engine/library/text.hpp"
#include "grammars/dict/language.hpp"

namespace xeval::core::dict {
namespace {

class DictPrinter final : public Printer {
 public:
  DictPrinter(Vm& vm, DictLanguage& language) : Printer(vm.runtime()), vm_(vm), language_(language) {}

 private:
  void write(Value value) override {
    if (value.is_int()) {
      out.append(number::IntText(value.as_int()).view());
    } else if (Text::accepts(value)) {
      write_text(Text::from(value));
    } else if (value.is_nil()) {
      out.append("nil");
    } else if (value.is_boolean()) {
      out.append(value.is_true() ? "true" : "false");
    } else if (number::is_number(value)) {
      out.append(number::text(runtime(), value));
    } else if (interop::is_foreign(language_, value)) {
      out.append(interop::text_of(vm_, language_, value)->view());
    } else {
      write_object(value);
    }
  }

  void write_text(std::string_view text) {
    if (is_nested()) {
      append_quoted(out, text, {.quote = '\'', .doubles_quote = true});
    } else {
      out.append(text);
    }
  }

  void write_object(Value value) {
    if (const List* list = value.to<List>()) {
      write_list(*list, {.open = "[", .close = "]", .cycle = "[...]"});
    } else if (language_.is_dict(value)) {
      write_table(value.as<Table>(), {.open = "{", .close = "}", .cycle = "{...}"});
    } else if (const Closure* function = value.to<Closure>()) {
      out.append("<Func " + std::string(function->routine->name->view()) + ">");
    } else {
      out.append("<" + language_.type_name(value) + ">");
    }
  }

  Vm& vm_;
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
