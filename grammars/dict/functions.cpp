// Lowers functions and classes, and resolves names.

#include "engine/compiler/compiler.hpp"
#include "engine/text/ascii.hpp"
#include "grammars/dict/lowering.hpp"
#include "grammars/dict/messages.hpp"

namespace xeval::core::dict {
namespace {

bool is_expression(Syntax statement) { return statement.kind() >= Kind::assignment; }

bool is_constructor(Syntax method) { return ascii::upper(method[0].text()) == message::create; }

}  // namespace

Lowering::Lowering(DictLanguage& language, Globals& globals, const SourcePtr& source)
    : language_(language),
      runtime_(language.runtime()),
      globals_(globals),
      source_(source),
      tree_(language, source),
      locals_(runtime_.table()) {}

Closure* Lowering::program(Syntax block) {
  tree_.open_function(block.position(), "the program");
  const Node statements = this->block(block);
  const bool has_value = !block.empty() && is_expression(block.back());
  return compile(tree_,
                 tree_.close_function({has_value ? statements : tree_.sequence({statements, tree_.nil()})}));
}

Closure* Lowering::function(Syntax declaration) {
  const Syntax name = declaration[0];
  if (name.text().starts_with('^')) reject(name, "only a method's name can start with '^'");
  open_function(declaration);
  // The target of a call is the function itself.
  own_ = {name_of(name), tree_.target()};
  return close_function(declaration, tree_.nil());
}

Closure* Lowering::method(Syntax declaration, Class& owner) {
  open_function(declaration);
  own_ = {runtime_.intern("SELF"), tree_.receiver()};
  return close_function(
      declaration, is_constructor(declaration) ? instantiation(declaration.position(), owner) : tree_.nil());
}

/// How `Create` starts. It answers for the class as well, so that making an instance is a single call.
Node Lowering::instantiation(Position at, Class& klass) {
  const Variable self = tree_.receiver();
  const Node is_for_class = tree_.identical(tree_.get(self), tree_.constant(&klass));
  const Node make = tree_.choose(at, is_for_class, tree_.set(self, tree_.table(at, &klass, {}, {})));
  return tree_.sequence({make, tree_.let(local(result_.name), tree_.get(self))});
}

void Lowering::open_function(Syntax declaration) {
  body_ = tree_.open_function(declaration.position(), name_of(declaration[0])->view());
  result_.name = runtime_.intern("RESULT");
}

Closure* Lowering::close_function(Syntax declaration, Node start) {
  NodeList statements({start}, runtime_.heap);
  declare_parameters(declaration[1], statements);
  for (const Syntax name : declaration[2]) add_local(name, tree_.declare(name_of(name)->view()));

  statements.push_back(block(declaration[3], Place::last));
  const bool has_result = result_.variable || locals_->find(result_.name) != nullptr;
  statements.push_back(has_result ? tree_.get(local(result_.name)) : tree_.nil());
  return compile(tree_, tree_.close_function(statements));
}

void Lowering::declare_parameters(Syntax parameters, NodeList& prologue) {
  CountedVector<Variable> variables(runtime_.heap);
  const bool has_rest = !parameters.empty() && name_of(parameters.back()[0])->view() == "VARARGS";
  const auto is_rest = [&](std::size_t index) { return has_rest && index + 1 == parameters.size(); };

  bool follows_default = false;
  for (const Syntax parameter : parameters) {
    Parameter::Kind kind = parameter.size() > 1 ? Parameter::Kind::optional : Parameter::Kind::required;
    if (is_rest(variables.size())) kind = Parameter::Kind::rest;
    if (follows_default && kind == Parameter::Kind::required) {
      reject(parameter, "a parameter that follows one with a default needs a default too");
    }
    follows_default |= kind == Parameter::Kind::optional;
    variables.push_back(tree_.parameter(name_of(parameter[0])->view(), {}, kind));
  }

  // A parameter comes into scope after its own default, which so sees only those to its left.
  for (std::size_t index = 0; index < parameters.size(); ++index) {
    const Syntax parameter = parameters[index];
    if (parameter.size() > 1 || is_rest(index))
      prologue.push_back(default_of(parameter, variables[index], is_rest(index)));
    add_local(parameter[0], variables[index]);
  }
}

Node Lowering::default_of(Syntax parameter, Variable variable, bool is_rest) {
  const Node fill = tree_.set(variable, parameter.size() > 1 ? expression(parameter[1]) : tree_.nil());
  if (!is_rest) return tree_.get(variable, fill);

  const Position at = parameter.position();
  const Node count = tree_.size(at, tree_.get(variable));
  return tree_.choose(at, tree_.identical(count, tree_.integer(0)), fill);
}

void Lowering::add_local(Syntax name, Variable variable) {
  String* key = name_of(name);
  if (locals_->find(key) != nullptr) reject(name, "'" + std::string(name.text()) + "' is declared twice");
  locals_->append(runtime_.heap, key, Value::integer(variable.index));
}

Variable Lowering::local(String* name) {
  if (const Table::Entry* declared = locals_->find(name))
    return {static_cast<std::uint32_t>(declared->value.as_int())};
  if (name == result_.name) {
    if (!result_.variable) result_.variable = tree_.declare(name->view(), {}, body_);
    return result_.variable;
  }
  return name == own_.name ? own_.variable : Variable{};
}

Node Lowering::read(Syntax name) {
  const Variable variable = local(name_of(name));
  return variable ? tree_.get(variable) : globals_.read(tree_, name);
}

Node Lowering::read_callee(Syntax name) {
  const Variable variable = local(name_of(name));
  return variable ? tree_.get(variable) : globals_.read_callee(tree_, name);
}

Node Lowering::assign(Syntax name, Node value) {
  const Variable variable = local(name_of(name));
  return variable ? tree_.set(variable, value) : globals_.write(tree_, name, value);
}

Node Lowering::function_declaration(Syntax declaration) {
  return assign(declaration[0], tree_.constant(Lowering(language_, globals_, source_).function(declaration)));
}

Node Lowering::class_declaration(Syntax declaration) {
  Class* klass = language_.declare_class(name_of(declaration[0])->view());
  for (const Syntax member : declaration.after(1)) {
    Closure* body = Lowering(language_, globals_, source_).method(member, *klass);
    Selector* selector = runtime_.selector(message::selector_name(member[0].text()), any_count);
    klass->define(selector, body);
    if (is_constructor(member)) {
      klass->klass->define(selector, body);
      klass->klass->define(runtime_.selector(protocol::call, any_count), body);
    }
  }
  return assign(declaration[0], tree_.constant(klass));
}

void Lowering::reject(Syntax syntax, std::string message) const {
  xeval::core::reject(*source_, syntax.position(), std::move(message));
}

}  // namespace xeval::core::dict
