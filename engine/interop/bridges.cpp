#include "engine/interop/bridges.hpp"

#include "engine/interop/values.hpp"
#include "engine/vm/native.hpp"

namespace xeval::core::interop::bridges {
namespace {

constexpr std::string_view offered_prefix = "<offered>";

Selector* offered(Runtime& runtime, std::string_view name, int arity) {
  return runtime.selector(std::string(offered_prefix).append(name), arity);
}

Closure* make(InteropLanguage& site, const Method& row, std::initializer_list<Value> captures = {}) {
  return make_native(site, row, {captures.begin(), captures.size()});
}

Value capture(const Leaf& leaf, std::size_t index) { return leaf.function().captures()[index]; }

/// Bridges are made only for classes whose home is an InteropLanguage.
InteropLanguage& home_of_target(const Leaf& leaf) {
  return static_cast<InteropLanguage&>(*home_of(leaf, leaf.target()));
}

/// A bridge's second send. Its selector is always the first capture.
Message second_send(const Leaf& leaf, Values arguments) {
  return {.selector = &capture(leaf, 0).as<Selector>(),
          .target = leaf.target(),
          .arguments = arguments,
          .receiver = leaf.receiver(),
          .language = &leaf.language()};
}

/// Passes on a read, or a store if there is a value.
Result access(Leaf& leaf, Value key, std::optional<Value> value) {
  const std::array<Value, 2> arguments{key, value.value_or(Value::nil())};
  return leaf.forward(second_send(leaf, Values(arguments).first(value ? 2 : 1)));
}

Spellings members_named(const Leaf& leaf, const String& name) {
  InteropLanguage& home = home_of_target(leaf);
  Spellings spellings(name.view(), leaf.language().folds_case || home.folds_case);
  home.find_members(leaf.target(), spellings);
  return spellings;
}

Result access_spelt(Leaf& leaf, const Spellings& spellings, std::optional<Value> value) {
  if (spellings.is_ambiguous()) return leaf.fail(errors::ambiguous, spellings.complaint());
  return access(leaf, leaf.runtime().intern(spellings.empty() ? spellings.wanted() : spellings.first()),
                value);
}

Result access_member(Leaf& leaf, const String& name, std::optional<Value> value) {
  return access_spelt(leaf, members_named(leaf, name), value);
}

Result respell_message(Leaf& leaf, const Selector& selector, Value arguments) {
  const Spellings spellings = members_named(leaf, *selector.name);
  if (spellings.is_ambiguous()) return leaf.fail(errors::ambiguous, spellings.complaint());
  const Selector* meant =
      spellings.empty() ? &selector : leaf.runtime().selector(spellings.first(), selector.arity);
  return access(leaf, meant, arguments);
}

Result read_captured_member(Leaf& leaf) {
  if (dynamic_cast<InteropLanguage*>(home_of(leaf, leaf.target())) != nullptr) {
    const Spellings spellings = members_named(leaf, capture(leaf, 1).as<String>());
    if (!spellings.empty()) return access_spelt(leaf, spellings, std::nullopt);
  }
  return leaf.fail(errors::not_understood, leaf.receiver(), capture(leaf, 2));
}

Result write_captured_member(Leaf& leaf, Value value) {
  return leaf.forward(protocol::set_member, leaf.target(), {capture(leaf, 0), value});
}

/// Whether a position is past the target's last. The home would report it by its own count.
bool is_past_end(Caller& caller, std::int64_t position) {
  if (capture(caller, 1).is_false()) return false;
  const Handle size = caller.send(protocol::size, caller.target());
  return size->is_int() && position >= size->as_int();
}

Result access_position(Caller& caller, Value index, std::optional<Value> value) {
  const InteropLanguage& site = caller.language<InteropLanguage>();
  if (!index.is_int() || (index.as_int() < 0 && site.has_negative_indexes))
    return access(caller, index, value);
  if (index.as_int() < site.index_origin) return caller.fail(errors::index_out_of_range, index);

  const std::int64_t position = index.as_int() - site.index_origin;
  std::int64_t at_home = 0;
  if (is_past_end(caller, position) ||
      __builtin_add_overflow(position, home_of_target(caller).index_origin, &at_home)) {
    return caller.fail(errors::index_out_of_range, index);
  }
  return access(caller, Value::integer(at_home), value);
}

bool holds(Caller& caller, Value other) {
  const Handle answer = caller.vm().send(second_send(caller, {&other, 1}));
  return caller.vm().is_true(home_of_target(caller), *answer);
}

bool is_equal(Caller& caller, Value other) {
  const bool has_rule = !capture(caller, 0).is_nil() && !other.is_nil();
  const bool equal = has_rule ? holds(caller, other) : caller.target().identical(other);
  return equal != capture(caller, 1).is_true();
}

std::string text_of_type(Runtime& runtime, Value object) { return "<" + type_name(runtime, object) + ">"; }

Result fail_as_ambiguous(Leaf& leaf, Values /*arguments*/) {
  return leaf.fail(errors::ambiguous, capture(leaf, 0));
}

}  // namespace

Selector* offered_selector(Runtime& runtime, const Selector& selector) {
  if (!selector.text().starts_with(offered_prefix)) return nullptr;
  return runtime.selector(selector.text().substr(offered_prefix.size()), selector.arity);
}

Closure* member(InteropLanguage& site, const Selector& selector) {
  return make(site, function<access_member>(selector.text()),
              {offered(site.runtime(), selector.text(), selector.arity)});
}

Closure* miss(InteropLanguage& site) {
  return make(site, function<respell_message>(protocol::miss), {offered(site.runtime(), protocol::miss, 2)});
}

Closure* reader(InteropLanguage& site, std::string_view member, Selector* selector) {
  Runtime& runtime = site.runtime();
  return make(site, function<read_captured_member>(selector->text()),
              {offered(runtime, protocol::get_member, 1), runtime.intern(member), selector});
}

Closure* writer(InteropLanguage& site, std::string_view member) {
  return make(site, function<write_captured_member>(protocol::set_member), {site.runtime().intern(member)});
}

Closure* position(InteropLanguage& site, const Selector& selector, bool has_size) {
  return make(site, function<access_position>(selector.text()),
              {offered(site.runtime(), selector.text(), selector.arity), Value::boolean(has_size)});
}

Closure* equality(InteropLanguage& site, bool has_rule, bool is_opposite) {
  const Value rule = has_rule ? offered(site.runtime(), protocol::equal, 1) : Value::nil();
  return make(site, function<is_equal>(protocol::equal), {rule, Value::boolean(is_opposite)});
}

Closure* order(InteropLanguage& site, const Selector& selector) {
  return make(site, function<holds>(selector.text()), {offered(site.runtime(), selector.text(), 1)});
}

Closure* plain_text(InteropLanguage& site) { return make(site, method<text_of_type>(protocol::text)); }

Closure* ambiguity(InteropLanguage& site, const Spellings& spellings) {
  return make(site, function<fail_as_ambiguous>(spellings.wanted()),
              {site.runtime().string(spellings.complaint())});
}

}  // namespace xeval::core::interop::bridges
