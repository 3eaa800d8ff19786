// The language as the kernel and other languages see it: its classes, and its answers to their questions.

#pragma once

#include "engine/interop/peer.hpp"

namespace xeval::core::dict {

namespace errors {
using namespace xeval::core::errors;

inline constexpr ErrorKind assertion_failed{"assertion failed"};

/// The operand of these is the collection.
inline constexpr ErrorKind has_no_items{"'foreach' with one name cannot walk {0:class}"};
inline constexpr ErrorKind has_no_pairs{"'foreach' with two names cannot walk {0:class}"};
}  // namespace errors

class DictLanguage final : public interop::Peer {
 public:
  explicit DictLanguage(Runtime& runtime);

  Closure* compile(Vm& vm, const Unit& unit) override;
  void print(Vm& vm, Value value) override;
  Closure* build_method(const Method& row, Class& owner) override;
  std::string word(Vm& vm, const Fault& fault) override;
  bool is_plain_member(Class& klass, Selector* selector, const String& name) override;

  Closure* find_on_foreign_class(Class& klass, Selector* selector) override;
  Closure* offer(Class& klass, Selector* selector) override;
  void find_members(Value object, interop::Spellings& spellings) override;
  interop::Container container(const Class& klass) const override;

  /// The name that `is` tests, for a value of any language.
  std::string type_name(Value value) const override;

  Class* dict_class() const { return dict_class_; }
  Class* iteration_class() const { return iteration_class_; }
  bool is_dict(Value value) const { return value.is_object() && value.as_object()->klass == dict_class_; }

  /// A class without methods. Its own class is new too, and answers the messages that make instances.
  Class* declare_class(std::string_view name);

 private:
  bool keeps_fields(Class& klass, Selector* selector);
  void trace_own(Tracer& tracer) const override;

  Class* dict_class_;
  Class* instance_class_;    // The parent of every declared class.
  Class* class_type_class_;  // The parent of their classes.
  Class* iteration_class_;   // Of the cursors that walk an instance.
};

}  // namespace xeval::core::dict
