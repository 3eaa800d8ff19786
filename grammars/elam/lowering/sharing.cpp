// What later files and later units see of a program.

#include "engine/interop/kept.hpp"
#include "engine/library/number/number.hpp"
#include "grammars/elam/lowering/program_lowering.hpp"

namespace xeval::core::elam {

bool may_be_function(Value value) {
  return value.is_object() && !value.is<String>() && !number::is_number(value);
}

Closure* ProgramLowering::compile_entrance(const GlobalFunction& function) {
  start_function({}, function.name->view());
  const Closure& definition = *function.code;
  CountedVector<Node> arguments(runtime_.heap);
  for (const Parameter& parameter : definition.routine->signature->parameters) {
    arguments.push_back(take_in({}, tree_.get(tree_.parameter(parameter.name->view()))));
  }
  return finish_function({emitter_.outward({}, tree_.call({}, tree_.constant(&definition), arguments))});
}

void ProgramLowering::compile_entrances() {
  tree_.use_source(Source::library({}));
  for (GlobalFunction& function : functions_) function.entrance = compile_entrance(function);
  tree_.use_source(unit_.source);
}

void ProgramLowering::keep_definitions(CountedVector<Node>& statements) {
  for (const GlobalFunction& function : functions_) {
    statements.push_back(tree_.set_cell(tree_.constant(function.cell), tree_.constant(function.code)));
    Cell& shared = interop::kept_cell(tree_.language(), function.name->view());
    if (!shared.value.is_unset() && !may_be_function(shared.value)) continue;
    statements.push_back(tree_.set_cell(tree_.constant(&shared), tree_.constant(function.entrance)));
  }
}

void ProgramLowering::publish() {
  CountedVector<interop::Export> exports(runtime_.heap);
  for (const GlobalVariable& global : variables_) {
    if (global.exported != nullptr) exports.push_back({global.name->view(), global.exported});
  }
  tree_.use_source(Source::library({}));
  for (const GlobalFunction& function : functions_) {
    Cell* entrance = runtime_.cell(compile_entrance(function));
    exports.push_back({function.name->view(), entrance, interop::Export::Kind::definition});
  }
  interop::publish(tree_.language(), exports);
}

}  // namespace xeval::core::elam
