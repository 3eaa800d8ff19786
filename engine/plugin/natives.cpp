// What stands behind the public Call, through which an author's functions make values and send messages.

#include <bit>
#include <stdexcept>

#include "engine/interop/values.hpp"
#include "engine/library/number/convert.hpp"
#include "engine/library/string_builder.hpp"
#include "engine/library/strings.hpp"
#include "engine/object/intrinsic.hpp"
#include "engine/plugin/datum.hpp"
#include "engine/plugin/library.hpp"
#include "engine/standard/values.hpp"

namespace xeval::core::plugin {
namespace {

using library::ValueRef;

constexpr ErrorKind operands_are_refused{"{0}", Cause::type_mismatch};

/// Lets a native run another on slots of its own.
class OtherSlots : private Caller {
 public:
  explicit OtherSlots(const Caller& caller) : Caller(caller) {}

  Caller at(Value* slots) const { return {machine_, runtime(), function(), slots}; }
};

class NativeCall : public library::Call {
 public:
  NativeCall(Caller& caller, bool may_send)
      : caller_(caller), language_(caller.language<PluginLanguage>()), may_send_(may_send) {}

  ValueRef self() override { return language_.borrow(caller_.target()); }

  ValueRef argument(std::size_t index) override {
    if (index >= caller_.function().routine->signature->parameters.size())
      throw std::runtime_error("a native asked for more arguments than its row has");
    return language_.borrow(caller_.slot(Leaf::first_argument_slot + index));
  }

  std::string_view name() override { return caller_.function().routine->name->view(); }

  const void* data() override {
    const Values captures = caller_.function().captures();
    return captures.empty() ? nullptr : std::bit_cast<const void*>(captures[1].bits());
  }

  ValueRef nil() override { return language_.borrow(Value::nil()); }
  ValueRef boolean(bool truth) override { return language_.borrow(Value::boolean(truth)); }
  ValueRef integer(std::int64_t number) override { return language_.borrow(Value::integer(number)); }
  ValueRef real(double number) override { return language_.borrow(Value::real(number)); }
  ValueRef string(std::string_view text) override { return hand_out(strings::make(caller_, text)); }

  ValueRef unsigned_integer(std::uint64_t number) override {
    return hand_out(number::from_unsigned(caller_, number));
  }

  std::optional<ValueRef> instant(library::Nanoseconds since_epoch) override {
    const std::optional<time::Instant> made = time::Instant::of(since_epoch);
    return made ? std::optional(hand_out(standard::make(caller_, *made))) : std::nullopt;
  }

  std::optional<ValueRef> duration(library::Nanoseconds length) override {
    const std::optional<time::Duration> made = time::Duration::of(length);
    return made ? std::optional(hand_out(standard::make(caller_, *made))) : std::nullopt;
  }

  ValueRef datum(std::size_t type, std::uint64_t word) override {
    return hand_out(language_.make_datum(type, Value::integer(static_cast<std::int64_t>(word)), 0));
  }

  ValueRef datum(std::size_t type, std::string_view bytes, std::string_view more_bytes) override {
    Datum* made = language_.make_datum(type, Value::nil(), bytes.size() + more_bytes.size());
    Budget& budget = caller_.runtime().budget;
    copy_bytes(budget, more_bytes, copy_bytes(budget, bytes, trailing<char>(made)));
    work(made->count);
    return hand_out(made);
  }

  ValueRef datum(std::size_t type, ValueRef content) override {
    return hand_out(language_.make_datum(type, value_of(content), 0));
  }

  ValueRef list(std::size_t room) override { return hand_out(caller_.runtime().list(room)); }
  ValueRef dictionary() override { return hand_out(new_table(library::Type::dictionary)); }

  void append(ValueRef list, ValueRef item) override {
    auto* items = value_of(list).to<List>();
    if (items == nullptr || !interop::is_resizable(caller_, *items))
      throw std::runtime_error("a native appended to " + list.type_name());
    items->push(caller_.heap(), value_of(item));
  }

  void store(ValueRef dictionary, ValueRef key, ValueRef value) override {
    if (caller_.runtime().class_of(value_of(dictionary)) != language_.class_of(library::Type::dictionary))
      throw std::runtime_error("a native stored into " + dictionary.type_name());
    value_of(dictionary).as<Table>().set(caller_.heap(), key_of(key), value_of(value));
  }

  ValueRef cursor(std::string_view field, ValueRef value) override {
    Table* made = new_table(library::Type::cursor);
    made->set(caller_.heap(), caller_.runtime().intern(field), value_of(value));
    return hand_out(made);
  }

  void write(std::string_view bytes) override { (text_ ? *text_ : text_.emplace(caller_)).append(bytes); }
  std::string_view written() override { return text_ ? text_->view() : std::string_view(); }

  ValueRef send(std::string_view name, ValueRef target, std::initializer_list<ValueRef> arguments) override {
    std::vector<Value> values;
    for (const ValueRef& argument : arguments) values.push_back(value_of(argument));
    return hand_out(ask(name, value_of(target), values));
  }

  ValueRef plain(ValueRef container) override {
    // An object may keep its fields in a Table, which are not its items.
    const ValueRef::Kind kind = container.kind();
    if (container.is_plain() && kind != ValueRef::Kind::other) {
      work(container.size());
      return hand_out(value_of(container));
    }

    const ValueRef made = kind == ValueRef::Kind::map ? dictionary() : list(0);
    const Value end = value_of(hand_out(caller_.runtime().cell()));
    const Value cursor = value_of(send(protocol::iterate, container, {}));
    for (Value item; !(item = ask(protocol::next, cursor, {&end, 1})).identical(end);) {
      const ValueRef step = language_.borrow(item);
      value_of(made).is<List>() ? append(made, step) : store(made, step.item(0), step.item(1));
    }
    return made;
  }

  std::optional<ValueRef> find(ValueRef container, ValueRef key) override {
    const bool is_map = container.kind() == ValueRef::Kind::map;
    if (is_map && value_of(container).is<Table>()) return find_entry(value_of(container).as<Table>(), key);
    if (!is_map) return find_member(container, key);
    if (!container.answers(protocol::find, 2)) return find_entry(value_of(plain(container)).as<Table>(), key);

    const ValueRef absent = hand_out(caller_.runtime().cell());
    const ValueRef found = send(protocol::find, container, {key, absent});
    return found.is(absent) ? std::nullopt : std::optional(found);
  }

  ValueRef run(stock::Method method, ValueRef target, std::initializer_list<ValueRef> arguments) override {
    std::array<Value, 8> slots;
    const Native& native = native_of(method);
    if (!native.is_leaf || native.has_rest || arguments.size() < native.required ||
        arguments.size() > std::size_t{native.required} + native.optional) {
      throw std::runtime_error("a native cannot run this stock method with these arguments");
    }
    Value* slot = slots.data();
    (slot++)->assign(value_of(target));
    (slot++)->assign(value_of(target));
    for (const ValueRef& argument : arguments) (slot++)->assign(value_of(argument));
    std::fill_n(slot, native.required + native.optional - arguments.size(), Value::unset());
    Caller inner = OtherSlots(caller_).at(slots.data());
    return hand_out(native.run(inner).value());
  }

  void work(std::size_t amount) override { caller_.work(amount); }
  void check_stack() override { core::check_stack(); }

  ValueRef fail(std::string_view message) override {
    return language_.borrow(caller_.fail(errors::other, message).value());
  }

  ValueRef refuse(std::string_view message) override {
    return language_.borrow(caller_.fail(operands_are_refused, message).value());
  }

 private:
  static Value value_of(const ValueRef& borrowed) { return PluginLanguage::value_of(borrowed); }

  Table* new_table(library::Type type) { return Table::make(caller_.heap(), language_.class_of(type)); }

  Value key_of(ValueRef key) {
    work(1 + key.bytes().size());
    return interop::without_character(caller_, value_of(key));
  }

  /// A language that ignores case keeps its members in upper case.
  std::optional<ValueRef> find_entry(const Table& table, ValueRef key) {
    const Table::Entry* entry = table.find(key_of(key));
    const CoreLanguage* home = table.klass->home();
    if (entry == nullptr && home != nullptr && home->folds_case && key.kind() == ValueRef::Kind::string)
      entry = table.find(strings::ascii_upper(caller_, key.bytes()));
    return entry != nullptr ? std::optional(hand_out(entry->value)) : std::nullopt;
  }

  std::optional<ValueRef> find_member(ValueRef object, ValueRef name) {
    auto* home = dynamic_cast<interop::InteropLanguage*>(interop::home_of(caller_, value_of(object)));
    if (home == nullptr || name.kind() != ValueRef::Kind::string) return std::nullopt;
    interop::Spellings spellings(name.bytes(), language_.folds_case || home->folds_case);
    home->find_members(value_of(object), spellings);
    return spellings.empty() ? std::nullopt : std::optional(send(protocol::get_member, object, {name}));
  }

  Value ask(std::string_view name, Value target, Values arguments) {
    if (!may_send_) throw std::runtime_error("a native without effects sent a message");
    keep_recent();
    Message message{caller_.runtime().selector(name, static_cast<int>(arguments.size())), target, arguments};
    message.language = &language_;
    return *caller_.vm().send(message);
  }

  /// A send may collect, so whatever is handed out must stay alive until the native returns. Most calls send
  /// nothing, so the first few values only wait in an array.
  ValueRef hand_out(Value value) {
    if (may_send_ && value.is_object()) {
      if (recent_count_ == recent_.size()) keep_recent();
      recent_[recent_count_++].assign(value);
    }
    return language_.borrow(value);
  }

  void keep_recent() {
    if (recent_count_ == 0) return;
    if (!kept_) kept_.emplace(caller_.heap(), caller_.runtime().list());
    (**kept_).as<List>().append(caller_.heap(), Values(recent_).first(std::exchange(recent_count_, 0)));
  }

  Caller& caller_;
  PluginLanguage& language_;
  bool may_send_;
  std::size_t recent_count_ = 0;
  std::array<Value, 4> recent_;
  std::optional<Handle> kept_;
  std::optional<StringBuilder> text_;
};

/// A call while a text is being lowered. No script is running, so an error is only a message.
class EarlyCall final : public NativeCall {
 public:
  EarlyCall(Caller& caller, std::string& error) : NativeCall(caller, false), caller_(caller), error_(error) {}

  ValueRef fail(std::string_view message) override {
    error_ = message;
    return caller_.language<PluginLanguage>().borrow(Result(Result::Signal::raise).value());
  }

  ValueRef refuse(std::string_view message) override { return fail(message); }

 private:
  Caller& caller_;
  std::string& error_;
};

template <bool MaySend>
Result run_author_native(Caller& caller) {
  NativeCall call(caller, MaySend);
  const auto native = std::bit_cast<library::Native>(caller.function().captures()[0].as_int());
  return PluginLanguage::value_of(native(call));
}

}  // namespace

Method author_native_row(const library::Method& method) {
  static_assert(static_cast<Intrinsic>(library::Intrinsic::is_even) == Intrinsic::is_even,
                "they have one order");
  const bool is_leaf = method.effects == library::Effects::none;
  return {method.name,
          method.count,
          {.run = is_leaf ? run_author_native<false> : run_author_native<true>,
           .required = method.count,
           .is_pure = method.effects != library::Effects::any,
           .is_leaf = is_leaf,
           .intrinsic = static_cast<Intrinsic>(method.intrinsic)}};
}

Closure* make_author_native(PluginLanguage& language, const Method& row, const library::Method& method) {
  const auto word = [](auto pointer) { return Value::integer(std::bit_cast<std::int64_t>(pointer)); };
  return make_native(language, row,
                     std::array{word(std::get<library::Native>(method.body)), word(method.data)});
}

std::optional<Value> make_early(PluginLanguage& language, Callback<ValueRef(library::Call&)> make,
                                std::string& error) {
  Runtime& runtime = language.runtime();
  std::array<Value, Leaf::first_argument_slot> slots;
  Closure& any_native =
      *runtime.find_method(language, *runtime.classes.nil, runtime.selector(messages::each_item, 0));
  Caller caller(*runtime.service<MachineLink>().machine, runtime, any_native, slots.data());
  EarlyCall call(caller, error);
  try {
    const Result made = PluginLanguage::value_of(make(call));
    if (made.is_value()) return made.value();
  } catch (const Failure& failure) {
    Fault fault;
    fault.kind = failure.kind;
    fault.operands = failure.operands;
    error = default_wording(runtime, fault);
  }
  return std::nullopt;
}

}  // namespace xeval::core::plugin
