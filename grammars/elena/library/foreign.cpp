// ELENA's side of the messages that cross between languages.
//
// Elsewhere a message goes by its first word alone. ELENA has no members, so reading `x.size` sends
// `size` and writing it sends `set &size:`; and the other way round, those messages reach foreign members.

#include "engine/interop/bridges.hpp"
#include "engine/interop/contract.hpp"
#include "grammars/elena/library/reflection.hpp"
#include "grammars/elena/syntax/syntax.hpp"

namespace xeval::elena {
namespace {

constexpr std::string_view setter_prefix = "set&";

std::string_view first_word_of(const Selector& selector) {
  const std::string_view spelling = spelling_of(selector);
  return spelling.substr(0, spelling.find('&'));
}

/// The member that a message such as `set &size:` writes; else empty.
std::string_view member_set_by(const Selector& selector) {
  if (selector.arity != 1 || !selector.text().starts_with(setter_prefix)) return {};
  const std::string_view member = selector.text().substr(setter_prefix.size());
  return member.find_first_of("&$") == std::string_view::npos ? member : std::string_view();
}

/// A name from outside must not reach a private message or one of the kernel's.
bool is_word(std::string_view name) {
  return !name.empty() && name.find_first_of("$&<") == std::string_view::npos;
}

Result read_member(Leaf& leaf, Value object, std::string_view name) {
  if (!is_word(name)) return leaf.fail(errors::not_understood, object, leaf.runtime().selector(name, 0));
  return leaf.forward({.selector = MessageName::start(name, true).selector(leaf), .target = object});
}

Result write_member(Leaf& leaf, Value object, std::string_view name, Value value) {
  return leaf.forward(std::string(setter_prefix).append(name), object, {value});
}

std::string show(Caller& caller, Value object) {
  return shown_text(caller.language<Elena>(), caller.vm(), object);
}

constexpr Method member_reader_row = method<read_member>(protocol::get_member);
constexpr Method member_writer_row = method<write_member>(protocol::set_member);
constexpr Method text_row = method<show>(protocol::text);
constexpr Method cursor_row = script(protocol::iterate, 0, "$iterate = $Cursor(self enumerator).");
constexpr Method pair_cursor_row =
    script(protocol::iterate, 0, "$iterate = $Cursor(self $items enumerator).");
constexpr Method enumerator_row =
    script("enumerator", 0, "enumerator = $ForeignEnumerator($self $iterate, Object new).");

constexpr Method cursor_methods[] = {
    script(protocol::next, 1, "$next:end = theEnumerator next ? [ theEnumerator get ] ! [ end ]."),
};

constexpr Method foreign_enumerator_methods[] = {
    script("next", 0, "next = theEnd != (theItem := theCursor $next:theEnd)."),
    script("get", 0, "get = theItem."),
};

constexpr Entry entries[] = {
    {.space = "system", .name = "$Cursor", .fields = "theEnumerator", .methods = {cursor_methods}},
    {.space = "system",
     .name = "$ForeignEnumerator",
     .fields = "theCursor theEnd theItem",
     .methods = {foreign_enumerator_methods}},
};

template <class Visit>
void for_each_selector(Elena& elena, const Class& klass, const Visit& visit) {
  for (const Class* owner : klass.order()) {
    for (Selector* selector : owner->selectors(nullptr)) visit(*selector);
    for (Selector* selector : owner->selectors(&elena)) visit(*selector);
  }
}

/// What calling a class means: `new` with so many arguments, else the one `new &...` that has so many.
Closure* constructor_for(Elena& elena, Class& klass, int count) {
  Runtime& runtime = elena.runtime();
  if (Closure* plain = Runtime::search(&elena, klass, runtime.selector("new", count))) return plain;
  interop::Spellings candidates("new", false);
  for_each_selector(elena, klass, [&](const Selector& known) {
    if (known.arity == count && first_word_of(known) == "new") candidates.add(known.text());
  });
  if (candidates.is_ambiguous()) return interop::bridges::ambiguity(elena, candidates);
  return candidates.empty() ? nullptr
                            : Runtime::search(&elena, klass, runtime.selector(candidates.first(), count));
}

}  // namespace

constinit const Entries foreign_entries = entries;

Closure* Elena::find_on_foreign_class(Class& klass, Selector* selector) {
  const std::string_view name = selector->text();
  const int count = selector->arity;
  if (is_private(name)) {
    Closure* remainder = name == hidden::remainder ? ask_home(klass, protocol::remainder, 1) : nullptr;
    return remainder != nullptr ? remainder : Runtime::search(this, klass, selector);
  }
  if (const std::string_view member = member_set_by(*selector); !member.empty()) return member_writer(member);
  if (name == "equal&object" || !plain_name(*selector)) {
    return name == "equal&object" ? Language::find_on_foreign_class(klass, selector)
                                  : Peer::find_on_foreign_class(klass, selector);
  }

  const std::string_view word = first_word_of(*selector);
  Closure* method = ask_home(klass, word, count);
  if (method == nullptr && spelling_of(*selector) != name && name != protocol::truth)
    method = ask_home(klass, selector);
  if (method == nullptr && (word == "new" || word == "eval")) method = ask_home(klass, protocol::call, count);
  if (method == nullptr && name == "mod" && count == 1) method = ask_home(klass, protocol::remainder, 1);
  if (method == nullptr && name == "enumerator" && count == 0 &&
      ask_home(klass, protocol::iterate, 0) != nullptr) {
    method = build_method(enumerator_row, *runtime().classes.object);
  }
  if (method == nullptr) method = Language::find_on_foreign_class(klass, selector);
  const bool may_be_member = count == 0 && word == spelling_of(*selector) && name != protocol::call;
  return method == nullptr && may_be_member ? member_reader(word, selector) : method;
}

Closure* Elena::offer(Class& klass, Selector* selector) {
  const std::string_view name = selector->text();
  const auto own = [&](std::string_view own_name, int count) {
    return Runtime::search(this, klass, runtime().selector(own_name, count));
  };
  const auto unless_inherited = [&](Closure* method) {
    return method == Runtime::search(this, *runtime().classes.object, selector) ? nullptr : method;
  };
  const bool is_keyed = container(klass) == interop::Container::keyed;
  const ClassNote* note = note_of(klass);

  if (name == protocol::call && note != nullptr && note->instances != nullptr)
    return constructor_for(*this, klass, selector->arity);
  if (name == protocol::get_member) return make_native(*this, member_reader_row);
  if (name == protocol::set_member) return make_native(*this, member_writer_row);
  if (name == protocol::text) return make_native(*this, text_row);
  if (name == protocol::truth) return nullptr;
  if (name == protocol::remainder) return own("mod", 1);
  if (name == protocol::get_index && is_keyed) return own("getAt&key", 1);
  if (name == protocol::set_index && is_keyed) return own("set&key&value", 2);
  if (name == protocol::miss) return unless_inherited(Peer::offer(klass, selector));
  if (name == protocol::iterate) {
    const bool may_iterate =
        own("enumerator", 0) != nullptr || offer(klass, runtime().selector(protocol::miss, 2)) != nullptr;
    return may_iterate ? build_method(is_keyed ? pair_cursor_row : cursor_row, *runtime().classes.object)
                       : nullptr;
  }
  return Peer::offer(klass, selector);
}

std::optional<interop::PlainName> Elena::plain_name(const Selector& selector) const {
  const std::string_view spelling = spelling_of(selector);
  const bool is_hidden = spelling.find_first_of("$<!:") != std::string_view::npos;
  if (is_hidden) return std::nullopt;
  return interop::PlainName{first_word_of(selector), first_word_of(selector) == spelling};
}

void Elena::find_members(Value object, interop::Spellings& spellings) {
  for_each_selector(*this, *runtime().class_of(object), [&](const Selector& known) {
    const auto name = plain_name(known);
    if (name && name->is_whole && known.arity == 0) spellings.consider(name->text);
    if (!member_set_by(known).empty()) spellings.consider(member_set_by(known));
  });
}

interop::Container Elena::container(const Class& klass) const {
  const ClassNote* note = note_of(klass);
  const bool is_dictionary = note != nullptr && note->entry != nullptr && note->entry->name == "Dictionary";
  return is_dictionary ? interop::Container::keyed : interop::Container::none;
}

bool Elena::is_function(Value object) const {
  const ClassNote* parent = object.is<Instance>() ? note_of(*object.as_object()->klass->parent()) : nullptr;
  return object.is<Closure>() ||
         (parent != nullptr && parent->entry != nullptr && parent->entry->name == "$Action");
}

}  // namespace xeval::elena
