#include "grammars/dict/language.hpp"

#include "engine/interop/values.hpp"
#include "engine/library/console.hpp"
#include "engine/text/ascii.hpp"
#include "engine/vm/native.hpp"
#include "grammars/dict/globals.hpp"
#include "grammars/dict/install.hpp"
#include "grammars/dict/library.hpp"
#include "grammars/dict/lowering.hpp"
#include "grammars/dict/messages.hpp"
#include "grammars/dict/printing.hpp"
#include "grammars/dict/wording.hpp"

namespace xeval::core::dict {
namespace {

bool is_order(std::string_view name) {
  return name == protocol::less || name == protocol::less_equal || name == protocol::greater ||
         name == protocol::greater_equal;
}

bool is_member_access(std::string_view name) {
  return name == protocol::get_member || name == protocol::set_member;
}

bool lacks_order(Value /*other*/) { return false; }

// Another language may spell a member in any case, but here it has one name.

Result get_member_for_guest(Leaf& leaf, Value object, std::string_view name) {
  return leaf.forward(protocol::get_member, object, {leaf.runtime().intern(ascii::upper(name))});
}

Result set_member_for_guest(Leaf& leaf, Value object, std::string_view name, Value value) {
  return leaf.forward(protocol::set_member, object, {leaf.runtime().intern(ascii::upper(name)), value});
}

void list_words(Language& /*language*/, std::vector<std::string>& names) {
  const auto add = [&](std::string_view word) {
    std::string& name = names.emplace_back(word);
    for (char& letter : name) letter = ascii::to_lower(letter);
  };
  for (const std::string_view word : reserved_words) add(word);
  add(read_line_function().name);
}

}  // namespace

Language& install(Runtime& runtime) { return runtime.add_language<DictLanguage>(); }

DictLanguage::DictLanguage(Runtime& runtime)
    : Peer(runtime, "dict"),
      dict_class_(runtime.make_class("Dict", this)),
      instance_class_(runtime.make_class("Class", this)),
      class_type_class_(runtime.make_class("ClassType", this)),
      iteration_class_(runtime.make_class("Iteration", this, instance_class_)) {
  false_tags = tag_set(Tag::nil, Tag::no);
  true_tags = tag_set(Tag::yes, Tag::integer, Tag::real, Tag::character, Tag::object);
  folds_case = true;
  index_origin = 1;

  function_class()->rename(runtime.intern("Func"));
  dict_class_->add_methods(dict_methods());
  instance_class_->add_methods(instance_methods());
  class_type_class_->add_methods(class_type_methods());
  iteration_class_->add_methods(iteration_methods());
  add_views(*this);
  list_vocabulary = list_words;
}

Closure* DictLanguage::compile(Vm& /*vm*/, const Unit& unit) {
  SyntaxTree syntax(runtime().heap, unit.source);
  const Syntax program = parse(syntax);

  Globals globals(*this, unit.continues);
  for (const Definition& definition : unit.definitions) globals.define(definition);
  Closure* function = Lowering(*this, globals, unit.source).program(program);
  if (!unit.is_main) globals.publish();
  return function;
}

void DictLanguage::print(Vm& vm, Value value) {
  console::write_line(runtime(), text_of(vm, *this, value)->view());
}

Closure* DictLanguage::build_method(const Method& row, Class& owner) {
  if (row.native.run != nullptr) return Peer::build_method(row, owner);

  SyntaxTree syntax(runtime().heap, Source::library(row.text));
  Globals globals(*this, false);
  return Lowering(*this, globals, syntax.source()).method(parse(syntax)[0], owner);
}

std::string DictLanguage::word(Vm& /*vm*/, const Fault& fault) { return wording(*this, fault); }

bool DictLanguage::is_plain_member(Class& klass, Selector* selector, const String& /*name*/) {
  return keeps_fields(klass, selector);
}

/// Whether the class answers a member selector with the entries of its Table.
bool DictLanguage::keeps_fields(Class& klass, Selector* selector) {
  if (&klass == dict_class_) return true;
  return klass.parent() == instance_class_ && klass.find(selector, nullptr) == nullptr;
}

Closure* DictLanguage::find_on_foreign_class(Class& klass, Selector* selector) {
  const std::string_view name = selector->text();
  const bool asks_for_size = selector->arity == 0 && (name == message::length || name == "COUNT");
  Closure* size = asks_for_size ? ask_home(klass, protocol::size, 0) : nullptr;
  if (size != nullptr && interop::container(klass) != interop::Container::none) return size;

  if (Closure* method = ask_home(klass, selector)) return method;
  if (is_order(name)) return make_native(*this, function<lacks_order>(name));
  return size != nullptr ? size : runtime().classes.object->find(selector, this);
}

Closure* DictLanguage::offer(Class& klass, Selector* selector) {
  const std::string_view name = selector->text();
  // Nothing made here has an order. That this is no error is a rule for this language's own sites.
  if (is_order(name)) return nullptr;
  // A message that finds no method is the site's error, in the site's words.
  if (name == protocol::miss) return nullptr;

  Closure* own = Peer::offer(klass, selector);
  if (own == nullptr || !is_member_access(name)) return own;
  return make_native(*this, name == protocol::get_member ? method<get_member_for_guest>(name)
                                                         : method<set_member_for_guest>(name));
}

void DictLanguage::find_members(Value object, interop::Spellings& spellings) {
  const Table* members = object.to<Table>();
  if (members == nullptr) return;

  // What `^GetMember` answers cannot be known beforehand, so an object with that has every member.
  const bool has_all = !keeps_fields(*members->klass, runtime().selector(protocol::get_member, 1));
  if (has_all || members->find(runtime().intern(ascii::upper(spellings.wanted()))) != nullptr) {
    spellings.add(spellings.wanted());
  }
}

interop::Container DictLanguage::container(const Class& klass) const {
  return &klass == dict_class_ ? interop::Container::keyed : interop::Container::none;
}

std::string DictLanguage::type_name(Value value) const {
  if (interop::is_foreign(*this, value)) return interop::type_name(runtime(), value);
  const Class* klass = runtime().class_of(value);
  if (klass->home() == this) return std::string(klass->name());

  if (value.is_nil()) return "None";
  if (value.is_boolean()) return "Boolean";
  if (klass == runtime().classes.integer) return "Integer";
  if (value.is<String>() || value.is_character()) return "String";
  return value.is<List>() ? "List" : std::string(klass->name());
}

Class* DictLanguage::declare_class(std::string_view name) {
  Class* klass = runtime().make_class("Class_" + std::string(name), this, instance_class_);
  klass->klass = runtime().make_class("ClassType_" + std::string(name), this, class_type_class_);
  return klass;
}

void DictLanguage::trace_own(Tracer& tracer) const {
  tracer.mark(dict_class_, instance_class_, class_type_class_, iteration_class_);
}

}  // namespace xeval::core::dict
