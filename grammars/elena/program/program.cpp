#include "grammars/elena/program/program.hpp"

#include "engine/compiler/compiler.hpp"
#include "grammars/elena/lowering/lowering.hpp"

namespace xeval::core::elena {

Program::Program(Elena& elena, const Unit& unit)
    : elena_(elena), unit_(unit), source_(unit.source), loaded_names_(elena.runtime()) {}

Closure* Program::compile() {
  read_sources();
  Tree tree(elena_, source_);
  compile_new_files(tree);
  Closure* run = xeval::core::compile(tree, start(tree));
  compile_new_files(tree);
  publish();
  return run;
}

void Program::compile_new_files(Tree& tree) {
  while (compiled_files_ < files_.size()) {
    File& file = files_[compiled_files_++];
    if (&file != main_ && file.first_statement()) {
      reject(*file.first_statement(), "expected a declaration; only the main file may hold statements");
    }
    file.compile(tree);
  }
}

/// The function that runs a script's statements, or sends `eval` to the program.
Node Program::start(Tree& tree) {
  File& file = main_ != nullptr ? *main_ : files_.front();
  Lowering lowering(elena_, tree, file);
  if (file.first_statement() || !unit_.is_main) {
    tree.use_source(file.source());
    tree.open_function({}, "script");
    return tree.close_function({end_quietly_on_break(tree, lowering.script(file.syntax()))});
  }

  const Value program = find_forward("'program", {&source_, {}});
  if (program.is_unset()) {
    xeval::core::reject(*source_, {},
                        "there is nothing to run: expected statements, or a symbol named 'program'");
  }
  const Place place = place_of_program();
  tree.use_source(*place.source);
  tree.open_function(place.position, "program");
  const Node run = tree.call(place.position, lowering.mention(place.position, program));
  return tree.close_function({end_quietly_on_break(tree, run)});
}

Program::Place Program::place_of_program() {
  if (project_ && project_->forwards.contains("'program")) {
    return {&project_->source, project_->forwards.at("'program").position};
  }
  for (const std::string_view name : {"program", "Program"}) {
    const auto declared = root_->declarations.find(name);
    if (declared != root_->declarations.end()) return place_of(declared->second.syntax);
  }
  return {&source_, {}};
}

Node Program::end_quietly_on_break(Tree& tree, Node run) const {
  const bool must_print_nothing = unit_.is_main && unit_.prints_value;
  const Node end = must_print_nothing ? tree.raise({}, tree.integer(0), channels::exit) : tree.nil();
  return tree.attempt(run, {Handler{.channel = &break_channel, .body = end}});
}

void Program::publish() {
  Heap& heap = runtime().heap;
  std::vector<interop::Export> exports;
  for (const auto& [space, module] : modules_) {
    for (const auto& [name, declaration] : module.declarations) {
      if (is_private(name)) continue;
      const Value value = declaration.value;
      elena_.published().set(heap, runtime().string((space + '\'').append(name)), value);
      if (unit_.is_main || &module != root_) continue;
      if (const Symbol* symbol = value.to<Symbol>()) {
        exports.push_back({name, symbol->function, interop::Export::Kind::computed});
      } else {
        exports.push_back({name, runtime().cell(value)});
      }
    }
  }
  for (const auto& [forward, value] : library_forwards_)
    elena_.published().set(heap, runtime().string(forward), value);
  if (!unit_.is_main) interop::publish(elena_, exports);
}

}  // namespace xeval::core::elena
