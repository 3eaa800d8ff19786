#include "engine/interop/language.hpp"

#include <algorithm>

#include "engine/interop/bridges.hpp"
#include "engine/library/lists.hpp"
#include "engine/vm/native.hpp"

namespace xeval::core::interop {
namespace {

/// One lookup of a site on a foreign class.
class Crossing {
 public:
  Crossing(InteropLanguage& site, InteropLanguage& home, Class& klass, Selector* selector)
      : site_(site), home_(home), klass_(klass), selector_(selector) {}

  Closure* direct() const { return home_.offer(klass_, selector_); }

  Closure* member() const {
    Closure* method = direct();
    return method != nullptr && ignores_case() ? bridges::member(site_, *selector_) : method;
  }

  Closure* miss() const {
    Closure* hook = direct();
    return hook != nullptr && site_.folds_case && selector_->arity == 2 ? bridges::miss(site_) : hook;
  }

  Closure* index() const {
    Closure* method = direct();
    const bool counts_alike =
        site_.index_origin == home_.index_origin && site_.has_negative_indexes == home_.has_negative_indexes;
    if (method == nullptr || counts_alike || home_.container(klass_) != Container::positional) return method;
    return bridges::position(site_, *selector_, site_.ask_home(klass_, protocol::size, 0) != nullptr);
  }

  Closure* division() const {
    if (Closure* method = direct()) return method;
    return offer(selector_->text() == protocol::divide ? protocol::quotient : protocol::divide);
  }

  Closure* equality() const {
    return bridges::equality(site_, offer(protocol::equal) != nullptr, selector_->text() != protocol::equal);
  }

  Closure* order() const { return direct() == nullptr ? nullptr : bridges::order(site_, *selector_); }

  Closure* text() const {
    Closure* method = direct();
    return method != nullptr ? method : bridges::plain_text(site_);
  }

  Closure* named() const {
    Spellings whole(selector_->text(), ignores_case());
    Spellings shortened = whole;
    for (const Class* owner : klass_.order()) {
      for (const Selector* known : owner->selectors(&home_)) consider(*known, whole, shortened);
      for (const Selector* known : owner->selectors(nullptr)) consider(*known, whole, shortened);
    }

    const Spellings& best = whole.empty() ? shortened : whole;
    if (best.is_ambiguous()) return bridges::ambiguity(site_, best);
    if (!best.empty()) return offer(best.first());

    // A home may have methods that its classes do not list.
    return home_.plain_name(*selector_) ? direct() : nullptr;
  }

 private:
  bool ignores_case() const { return site_.folds_case || home_.folds_case; }

  Closure* offer(std::string_view name) const {
    return home_.offer(klass_, site_.runtime().selector(name, selector_->arity));
  }

  void consider(const Selector& known, Spellings& whole, Spellings& shortened) const {
    site_.runtime().work(1);
    if (known.arity != any_count && known.arity != selector_->arity) return;
    const std::optional<PlainName> name = home_.plain_name(known);
    if (name && whole.matches(name->text)) (name->is_whole ? whole : shortened).add(known.text());
  }

  InteropLanguage& site_;
  InteropLanguage& home_;
  Class& klass_;
  Selector* selector_;
};

struct Rule {
  std::string_view name;
  Closure* (Crossing::*find)() const = &Crossing::direct;
};

constexpr std::array protocol_rules = {
    Rule{protocol::call},
    Rule{protocol::get_index, &Crossing::index},
    Rule{protocol::set_index, &Crossing::index},
    Rule{protocol::get_member, &Crossing::member},
    Rule{protocol::set_member, &Crossing::member},
    Rule{protocol::size},
    Rule{protocol::iterate},
    Rule{protocol::next},
    Rule{protocol::text, &Crossing::text},
    Rule{protocol::add},
    Rule{protocol::subtract},
    Rule{protocol::multiply},
    Rule{protocol::divide, &Crossing::division},
    Rule{protocol::quotient, &Crossing::division},
    Rule{protocol::remainder},
    Rule{protocol::power},
    Rule{protocol::negate},
    Rule{protocol::equal, &Crossing::equality},
    Rule{protocol::not_equal, &Crossing::equality},
    Rule{protocol::less, &Crossing::order},
    Rule{protocol::less_equal, &Crossing::order},
    Rule{protocol::greater, &Crossing::order},
    Rule{protocol::greater_equal, &Crossing::order},
    Rule{protocol::truth},
    Rule{protocol::miss, &Crossing::miss},
};

const Rule* rule_for(std::string_view name) {
  const auto* rule = std::find_if(protocol_rules.begin(), protocol_rules.end(),
                                  [&](const Rule& candidate) { return candidate.name == name; });
  return rule == protocol_rules.end() ? nullptr : rule;
}

struct Cursor : Payload {
  explicit Cursor(List& items) : items(&items) {}

  void trace(Tracer& tracer) const { tracer.mark(items); }

  List* items;
  std::size_t position = 0;
};

Value next_item(Cursor& cursor, Value end) {
  return cursor.position < cursor.items->size() ? (*cursor.items)[cursor.position++] : end;
}

constexpr std::array cursor_methods = {method<next_item>(protocol::next)};

}  // namespace

Closure* InteropLanguage::find_on_foreign_class(Class& klass, Selector* selector) {
  Closure* method = ask_home(klass, selector);
  return method != nullptr ? method : Language::find_on_foreign_class(klass, selector);
}

Closure* InteropLanguage::ask_home(Class& klass, Selector* selector) {
  auto* home = dynamic_cast<InteropLanguage*>(klass.home());
  if (home == nullptr) return nullptr;
  if (home->cursor_class_->identical(&klass)) return klass.find(selector, nullptr);

  const Crossing crossing(*this, *home, klass, selector);
  const Rule* rule = rule_for(selector->text());
  return rule != nullptr ? (crossing.*rule->find)() : crossing.named();
}

Closure* InteropLanguage::ask_home(Class& klass, std::string_view name, int arity) {
  return ask_home(klass, runtime().selector(name, arity));
}

Closure* InteropLanguage::member_reader(std::string_view member, Selector* selector) {
  return bridges::reader(*this, member, selector);
}

Closure* InteropLanguage::member_writer(std::string_view member) { return bridges::writer(*this, member); }

Closure* InteropLanguage::offer(Class& klass, Selector* selector) {
  return Runtime::search(this, klass, selector);
}

std::optional<PlainName> InteropLanguage::plain_name(const Selector& selector) const {
  if (rule_for(selector.text()) != nullptr) return std::nullopt;
  return PlainName{selector.text()};
}

void InteropLanguage::find_members(Value object, Spellings& spellings) {
  const Table* members = object.to<Table>();
  if (members == nullptr) return;
  runtime().work(members->size());
  for (const Table::Entry& entry : members->storage()) {
    if (entry.key.is<String>()) spellings.consider(entry.key.as<String>().view());
  }
}

std::string InteropLanguage::type_name(Value object) const {
  return std::string(runtime().class_of(object)->name());
}

bool InteropLanguage::is_function(Value object) const { return object.is<Closure>(); }

Value InteropLanguage::cursor_over(List& items) {
  if (cursor_class_->is_nil()) {
    Class* klass = runtime().make_class("Cursor", this);
    klass->add_methods(cursor_methods);
    cursor_class_ = klass;
  }
  return runtime().heap.make<Cursor>(&cursor_class_->as<Class>(), items);
}

Value InteropLanguage::cursor_over(const Table& entries) {
  return cursor_over(*lists::pairs(runtime(), entries));
}

Closure* InteropLanguage::find_for_foreign_site(Language& site, Class& klass, Selector* selector) {
  if (Selector* meant = bridges::offered_selector(runtime(), *selector)) return offer(klass, meant);
  return dynamic_cast<InteropLanguage*>(&site) != nullptr ? nullptr : offer(klass, selector);
}

}  // namespace xeval::core::interop
