#include "grammars/elam/language.hpp"

#include "engine/library/console.hpp"
#include "grammars/elam/lowering/bodies.hpp"
#include "grammars/elam/lowering/program.hpp"

namespace xeval::core::elam {

DialectLanguage::DialectLanguage(Runtime& runtime, std::string name, DialectPtr dialect, Charge charge)
    : InteropLanguage(runtime, std::move(name)),
      dialect_(std::move(dialect)),
      charge_(std::move(charge)),
      library_(*this, *dialect_) {
  false_tags = tag_set(Tag::no, Tag::nil);
  folds_case = dialect_->syntax.fold_case;
  list_vocabulary = [](Language& language, std::vector<std::string>& names) {
    const Dialect& own = *static_cast<DialectLanguage&>(language).dialect_;
    for (const auto& [key, function] : own.functions) names.push_back(function.name);
    for (const auto& [key, constant] : own.constants) names.push_back(constant.name);
  };
}

void DialectLanguage::check(Vm& vm) { check_bodies(vm, library_, *dialect_); }

Closure* DialectLanguage::compile(Vm& /*vm*/, const Unit& unit) {
  return compile_program(library_, *dialect_, unit);
}

void DialectLanguage::compile_rows(const Unit& unit, const Columns& columns, RowProgram& program) {
  elam::compile_rows(library_, *dialect_, unit, columns, program);
}

// Null has no text, and gets no line either: a program that ends in `print` has said all that it has to say.
void DialectLanguage::print(Vm& vm, Value value) {
  if (value.is_nil()) return;
  TextWriter writer(vm, *this, model());
  writer.print(value);
  console::write_line(runtime(), writer.out.view());
}

Truth DialectLanguage::truth(Value condition) const {
  return model().is_true(condition) ? Truth::yes : Truth::no;
}

}  // namespace xeval::core::elam
