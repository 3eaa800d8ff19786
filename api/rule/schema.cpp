// Reading types out of a JSON Schema.
//
// A type may say less than its schema does, but never more: whatever the schema allows, a rule may be given.
// The one exception is that an object with `properties` is closed.

#include "api/rule/schema.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <map>
#include <set>

#include "api/bridge.hpp"
#include "engine/library/json/reader.hpp"
#include "engine/library/number/number.hpp"
#include "engine/names/suggestion.hpp"
#include "engine/rule/declarations.hpp"

namespace xeval {
namespace {

/// Refuses the value that a pointer names, so that the parser tells where that is.
class PointerSearch final : public core::json::Handler {
 public:
  explicit PointerSearch(std::string_view wanted) : wanted_(wanted) {}

  void null() override { visit(); }
  void boolean(bool /*truth*/) override { visit(); }
  void number(std::string_view /*as_written*/) override { visit(); }
  void string(std::string_view /*text*/) override { visit(); }
  void begin_array() override { open(true); }
  void end_array(std::size_t /*items*/) override { open_.pop_back(); }
  void begin_object() override { open(false); }
  void key(std::string_view text) override { step_to(text); }
  void end_object(std::size_t /*members*/) override { open_.pop_back(); }

 private:
  struct Container {
    std::size_t pointer_size;
    bool is_array;
    std::size_t items = 0;
  };

  void step_to(std::string_view step) {
    pointer_.resize(open_.back().pointer_size);
    pointer_.append("/").append(step);
  }

  void visit() {
    if (!open_.empty() && open_.back().is_array) step_to(std::to_string(open_.back().items++));
    if (pointer_ == wanted_) throw core::json::Refusal();
  }

  void open(bool is_array) {
    visit();
    open_.push_back({pointer_.size(), is_array});
  }

  std::string_view wanted_;
  std::string pointer_ = "#";
  std::vector<Container> open_;
};

class SchemaReader {
  using DataType = language::DataType;
  using Kind = DataType::Kind;
  using Kinds = core::rule::Kinds;
  using Table = core::Table;

 public:
  SchemaReader(core::Runtime& runtime, const core::Source& source, detail::SchemaData& data)
      : runtime_(runtime), source_(source), data_(data) {}

  void read() {
    source_.require_utf8();
    const core::json::Document document = core::json::read(runtime_, source_.text(), {});
    if (document.error)
      core::reject(source_, {static_cast<std::uint32_t>(document.error->offset)}, document.error->message);
    root_ = {document.value, "#"};
    const DataType* type = type_of(root_);
    if (type->kind != Kind::object && type->kind != Kind::any)
      refuse(root_, fmt::format("must describe an object of inputs, but describes {}", name_of(type->kind)));
    if (type->kind == Kind::any) require_keyword();
    data_.inputs = type->kind == Kind::any ? &DataType::of(Kind::object) : type;
  }

 private:
  /// A value of the document, and where it lies.
  struct Place {
    core::Value value;
    std::string pointer;
  };

  /// A schema that has a say in a value. It is sure unless it is one of several choices.
  struct Part {
    Place place;
    bool is_sure;
  };

  [[noreturn]] void refuse(const Place& place, std::string_view complaint) const {
    PointerSearch search(place.pointer);
    const std::optional<core::json::SyntaxError> found = core::json::parse(runtime_, source_.text(), search);
    const auto offset = static_cast<std::uint32_t>(found ? found->offset : 0);
    throw core::Rejection(
        {core::Severity::syntax, fmt::format("{} {}", place.pointer, complaint), source_.place({offset})});
  }

  std::optional<Place> find(const Place& object, std::string_view key) const {
    const Table* table = object.value.to<Table>();
    const Table::Entry* entry = table != nullptr ? table->find(runtime_.intern(key)) : nullptr;
    if (entry == nullptr) return {};
    return Place{entry->value, fmt::format("{}/{}", object.pointer, key)};
  }

  bool says(const Place& object, std::string_view flag) const {
    const std::optional<Place> place = find(object, flag);
    return place && place->value.is_true();
  }

  std::vector<Place> items_of(const std::optional<Place>& list) const {
    std::vector<Place> items;
    if (!list) return items;
    if (!list->value.is<core::List>()) refuse(*list, "must be an array");
    for (const core::Value item : list->value.as<core::List>())
      items.push_back({item, fmt::format("{}/{}", list->pointer, items.size())});
    return items;
  }

  std::vector<std::pair<std::string_view, Place>> members_of(const std::optional<Place>& object) const {
    std::vector<std::pair<std::string_view, Place>> members;
    if (!object) return members;
    if (!object->value.is<Table>()) refuse(*object, "must be an object");
    for (const Table::Entry& entry : object->value.as<Table>().entries()) {
      const std::string_view name = entry.key.as<core::String>().view();
      members.emplace_back(name, Place{entry.value, fmt::format("{}/{}", object->pointer, name)});
    }
    return members;
  }

  std::string_view text_of(const Place& place) const {
    if (!place.value.is<core::String>()) refuse(place, "must be a string");
    return place.value.as<core::String>().view();
  }

  /// Null for `true` and `false`, which are schemas too.
  const Table* table_of(const Place& schema) const {
    if (!schema.value.is<Table>() && !schema.value.is_boolean()) refuse(schema, "must be a schema");
    return schema.value.to<Table>();
  }

  /// Any JSON object is a schema, but one that says nothing at all is mostly the data, given by mistake.
  void require_keyword() const {
    constexpr auto keywords =
        std::to_array<std::string_view>({"type", "title", "description", "properties", "required", "allOf",
                                         "anyOf", "oneOf", "if", "definitions", "patternProperties"});
    if (!root_.value.is<Table>() || root_.value.as<Table>().entries().empty()) return;
    for (const auto& [key, place] : members_of(root_)) {
      if (key.starts_with('$') || key.starts_with("x-") || std::ranges::find(keywords, key) != keywords.end())
        return;
    }
    refuse(root_, "has no \"properties\" and no \"type\", so it looks like data and not like a schema");
  }

  // References and choices

  /// A reference is a URI, in which `%20` is a space.
  static std::string percent_decoded(std::string_view text) {
    std::string decoded;
    for (std::size_t i = 0; i < text.size(); ++i) {
      const std::string_view digits = text.substr(i + 1, 2);
      unsigned char byte = 0;
      const bool is_escape =
          text[i] == '%' && digits.size() == 2 &&
          std::from_chars(digits.data(), digits.data() + 2, byte, 16).ptr == digits.data() + 2;
      decoded += is_escape ? static_cast<char>(byte) : text[i];
      i += is_escape ? 2 : 0;
    }
    return decoded;
  }

  static std::string unescaped(std::string_view step) {
    std::string key;
    for (std::size_t i = 0; i < step.size(); ++i) {
      const bool is_escape = step[i] == '~' && i + 1 < step.size();
      key += !is_escape ? step[i] : step[++i] == '1' ? '/' : '~';
    }
    return key;
  }

  /// Null if no schema has this name. Finding the names walks the whole document, which few references need.
  const Place* find_named(const std::string& name) const {
    if (!named_) note_names(root_, named_.emplace());
    const auto found = named_->find(name);
    return found != named_->end() ? &found->second : nullptr;
  }

  /// Older drafts write an anchor as an `$id` or an `id` with its '#'.
  void note_names(const Place& place, std::map<std::string, Place>& named) const {
    core::check_stack();
    if (place.value.is<core::List>()) {
      for (const Place& item : items_of(place)) note_names(item, named);
    }
    if (!place.value.is<Table>()) return;
    for (const auto& [key, member] : members_of(place)) {
      const bool is_anchor = key == "$anchor" || key == "$dynamicAnchor";
      if (member.value.is<core::String>() && (is_anchor || key == "$id" || key == "id")) {
        const std::string_view name = text_of(member);
        named.try_emplace(
            (is_anchor ? "#" : "") + std::string(name.substr(0, name.size() - name.ends_with('#'))), place);
      }
      note_names(member, named);
    }
  }

  /// A schema that lies in another document could say anything, so it stands as `true`.
  Place follow(const Place& reference) const {
    const std::string_view uri = text_of(reference);
    const std::string document(uri.substr(0, uri.find('#')));
    const std::string fragment = percent_decoded(uri.substr(document.size()));
    const Place* home = document.empty() ? &root_ : find_named(document);
    if (home == nullptr) {
      if (reference.pointer == "#/$ref")
        refuse(reference, "must point into this schema, as \"#/$defs/user\" does");
      return {core::Value::boolean(true), reference.pointer};
    }
    if (fragment.size() > 1 && fragment[1] != '/') {
      if (const Place* anchored = find_named(fragment)) return *anchored;
      refuse(reference, fmt::format("points at the anchor '{}', which the schema lacks", fragment.substr(1)));
    }
    Place place = *home;
    std::string_view rest = fragment;
    for (rest.remove_prefix(rest.empty() ? 0 : 1); !rest.empty();) {
      const std::string_view step = rest.substr(1, rest.find('/', 1) - 1);
      rest.remove_prefix(step.size() + 1);
      std::optional<Place> next = find(place, unescaped(step));
      for (const Place& item : place.value.is<core::List>() ? items_of(place) : std::vector<Place>()) {
        if (item.pointer.substr(place.pointer.size() + 1) == step) next = item;
      }
      if (!next) refuse(reference, fmt::format("points at '{}', which the schema lacks", text_of(reference)));
      place = *next;
    }
    return place;
  }

  /// The schemas that a value must match besides this one.
  std::vector<Place> conditions_of(const Place& schema) const {
    std::vector<Place> all = items_of(find(schema, "allOf"));
    if (const auto reference = find(schema, "$ref")) all.push_back(follow(*reference));
    return all;
  }

  void collect(const Part& part, std::set<const Table*>& seen, std::vector<Part>& parts) const {
    core::check_stack();
    const Table* table = table_of(part.place);
    if (part.place.value.is_true() && part.place.pointer.ends_with("/$ref")) parts.push_back(part);
    if (table == nullptr || !seen.insert(table).second) return;
    parts.push_back(part);
    for (const Place& other : conditions_of(part.place)) collect({other, part.is_sure}, seen, parts);
    for (const std::string_view key : {"anyOf", "oneOf"}) {
      for (const Place& choice : items_of(find(part.place, key))) collect({choice, false}, seen, parts);
    }
    for (const std::string_view key : {"then", "else"}) {
      if (const auto branch = find(part.place, key)) collect({*branch, false}, seen, parts);
    }
    for (const std::string_view key : {"dependentSchemas", "dependencies"}) {
      for (const auto& [name, schema] : members_of(find(part.place, key))) {
        if (!schema.value.is<core::List>()) collect({schema, false}, seen, parts);
      }
    }
  }

  // Kinds. A set that has a wider kind has the narrower too, so that two sets meet in the narrower.

  static constexpr Kinds numbers = core::rule::kind_set(Kind::number, Kind::integer);
  static constexpr Kinds strings = core::rule::kind_set(Kind::string, Kind::timestamp, Kind::duration);

  Kinds kinds_named(const Place& name) const {
    using core::rule::kind_set;
    static constexpr std::array<std::pair<std::string_view, Kinds>, 7> known{
        {{"null", kind_set(Kind::null)},
         {"boolean", kind_set(Kind::boolean)},
         {"integer", kind_set(Kind::integer)},
         {"number", numbers},
         {"string", strings},
         {"array", kind_set(Kind::list)},
         {"object", kind_set(Kind::object)}}};
    core::Suggestion suggestion(text_of(name));
    for (const auto& [spelling, kinds] : known) {
      if (spelling == text_of(name)) return kinds;
      suggestion.consider(spelling);
    }
    refuse(name, fmt::format("is '{}', which is no type of JSON Schema{}", text_of(name), suggestion.text()));
  }

  static Kinds kinds_of_value(core::Value value) {
    if (value.is<core::String>()) return strings;
    if (core::number::is_number(value) && !value.is_int()) return numbers;
    return core::rule::kind_set(value.is_int()           ? Kind::integer
                                : value.is_boolean()     ? Kind::boolean
                                : value.is<core::List>() ? Kind::list
                                : value.is<Table>()      ? Kind::object
                                                         : Kind::null);
  }

  /// Those that any item of a list allows, or all if there is no list.
  template <class KindsOf>
  Kinds either(const std::optional<Place>& list, const KindsOf& kinds_of_item) {
    Kinds kinds = list ? 0 : core::rule::every_kind;
    for (const Place& item : items_of(list)) kinds |= kinds_of_item(item);
    return kinds;
  }

  Kinds own_kinds(const Place& schema) {
    using core::rule::kind_set;
    Kinds kinds = core::rule::every_kind;
    if (const auto type = find(schema, "type")) {
      const auto named = [&](const Place& name) { return kinds_named(name); };
      kinds = type->value.is<core::List>() ? either(type, named) : named(*type);
    } else if (const auto constant = find(schema, "const")) {
      kinds = kinds_of_value(constant->value);
    } else {
      kinds = either(find(schema, "enum"), [](const Place& item) { return kinds_of_value(item.value); });
    }
    const auto format = find(schema, "format");
    const std::string_view name = format ? text_of(*format) : "";
    if (name == "int-or-string" || says(schema, "x-kubernetes-int-or-string"))
      return strings | kind_set(Kind::integer);
    if (name != "date-time" && name != "duration") return kinds;
    const Kinds time = kind_set(name == "duration" ? Kind::duration : Kind::timestamp);
    return kinds == core::rule::every_kind ? time : kinds & (~strings | time);
  }

  /// `properties` and `items` hold only for objects and lists, and let anything else pass. But most who write
  /// them alone mean that type, which `guesses` assumes.
  Kinds kinds_of(const Place& schema, bool guesses) {
    core::check_stack();
    const Table* table = table_of(schema);
    if (table == nullptr) return core::rule::every_kind;
    const auto [known, is_new] = kinds_.try_emplace({table, guesses}, core::rule::every_kind);
    if (!is_new) return known->second;
    Kinds kinds = own_kinds(schema);
    for (const Place& other : conditions_of(schema)) kinds &= kinds_of(other, guesses);
    for (const std::string_view key : {"anyOf", "oneOf"})
      kinds &= either(find(schema, key), [&](const Place& choice) { return kinds_of(choice, guesses); });
    if (guesses && kinds == core::rule::every_kind) {
      if (find(schema, "items")) kinds = core::rule::kind_set(Kind::list);
      if (find(schema, "properties") || find(schema, "additionalProperties"))
        kinds = core::rule::kind_set(Kind::object);
    }
    return known->second = kinds;
  }

  /// Null may stand anywhere, so it makes no choice wider.
  static Kind single(Kinds kinds) {
    kinds &= ~core::rule::kind_set(Kind::null);
    if (kinds == numbers) return Kind::number;
    if (kinds == strings) return Kind::string;
    return std::has_single_bit(kinds) ? static_cast<Kind>(std::countr_zero(kinds)) : Kind::any;
  }

  // Types

  /// The type that several parts give to one member, or to the items.
  const DataType* agreed(const std::vector<Part>& opinions) {
    const DataType* const anything = &DataType::of(Kind::any);
    const DataType* common = nullptr;
    for (const Part& opinion : opinions) {
      const DataType* type = type_of(opinion.place);
      common = common == nullptr || common == type
                   ? type
                   : &DataType::of(common->kind == type->kind ? type->kind : Kind::any);
    }
    for (const Part& opinion : opinions) {
      if (common == anything && opinion.is_sure) common = type_of(opinion.place);
    }
    return common != nullptr ? common : anything;
  }

  void describe_list(const std::vector<Part>& parts, DataType& list) {
    std::vector<Part> opinions;
    for (const Part& part : parts) {
      const auto items = find(part.place, "items");
      const bool is_tuple = find(part.place, "prefixItems") || (items && items->value.is<core::List>());
      if (is_tuple) return;
      if (items) opinions.push_back({*items, part.is_sure});
    }
    list.item = agreed(opinions);
  }

  /// The members that a schema speaks of without giving them a type.
  std::vector<std::string_view> names_in(const Place& schema) const {
    std::vector<std::string_view> names;
    const auto add_listed = [&](const std::optional<Place>& list) {
      if (!list || !list->value.is<core::List>()) return;
      for (const Place& name : items_of(list)) names.push_back(text_of(name));
    };
    add_listed(find(schema, "required"));
    if (const auto condition = find(schema, "if")) {
      for (const auto& [name, member] : members_of(find(*condition, "properties"))) names.push_back(name);
    }
    for (const std::string_view key : {"dependentRequired", "dependentSchemas", "dependencies"}) {
      for (const auto& [name, needs] : members_of(find(schema, key))) {
        names.push_back(name);
        add_listed(needs);
      }
    }
    if (says(schema, "x-kubernetes-embedded-resource")) {
      for (const std::string_view name : {"apiVersion", "kind", "metadata"}) names.push_back(name);
    }
    return names;
  }

  void describe_object(const std::vector<Part>& parts, DataType& object) {
    std::vector<std::string_view> names;
    std::map<std::string_view, std::vector<Part>> fields;
    std::vector<Part> others;
    bool is_closed = false;
    for (const auto& [place, is_sure] : parts) {
      const auto properties = find(place, "properties");
      const auto additional = find(place, "additionalProperties");
      is_closed |= properties || additional;
      for (const auto& [name, schema] : members_of(properties)) {
        if (!fields.contains(name)) names.push_back(name);
        fields[name].push_back({schema, is_sure});
      }
      for (const auto& [pattern, schema] : members_of(find(place, "patternProperties")))
        others.push_back({schema, false});
      if (additional && !additional->value.is_false()) others.push_back({*additional, false});
      if (const auto rest = find(place, "unevaluatedProperties"); rest && !rest->value.is_false())
        others.push_back({*rest, false});
      if (place.value.is_true() || says(place, "x-kubernetes-preserve-unknown-fields"))
        others.push_back({{core::Value::boolean(true), place.pointer}, false});

      // A choice that says no more than "an object" allows any member.
      const auto type = find(place, "type");
      if (!is_sure && !properties && !additional && type &&
          (own_kinds(place) & core::rule::kind_set(Kind::object)) != 0 && conditions_of(place).empty()) {
        others.push_back({{core::Value::boolean(true), place.pointer}, false});
      }
    }
    for (const Part& part : parts) {
      if (!is_closed || !others.empty()) break;
      for (const std::string_view name : names_in(part.place)) {
        if (fields.try_emplace(name).second) names.push_back(name);
      }
    }
    for (const std::string_view name : names)
      object.fields.push_back({std::string(name), agreed(fields[name])});
    if (is_closed) object.item = others.empty() ? nullptr : agreed(others);
  }

  const DataType* type_of(const Place& schema) {
    const Kinds stated = kinds_of(schema, false);
    const Kind kind = single(stated != core::rule::every_kind ? stated : kinds_of(schema, true));
    if (kind != Kind::list && kind != Kind::object) return &DataType::of(kind);

    // The type is known before its parts are, since one of them may be the type itself.
    const auto [known, is_new] = types_.try_emplace(table_of(schema));
    if (!is_new) return known->second;
    DataType& type = data_.types.emplace_back(DataType::of(kind));
    known->second = &type;

    core::check_stack();
    std::set<const Table*> seen;
    std::vector<Part> parts;
    collect({schema, true}, seen, parts);
    kind == Kind::list ? describe_list(parts, type) : describe_object(parts, type);
    return &type;
  }

  core::Runtime& runtime_;
  const core::Source& source_;
  detail::SchemaData& data_;
  Place root_;
  mutable std::optional<std::map<std::string, Place>> named_;  // By `$id`, and by '#' and the anchor.
  std::map<std::pair<const Table*, bool>, Kinds> kinds_;
  std::map<const Table*, const DataType*> types_;
};

}  // namespace

// An engine keeps the accounts of the reading. No script runs in it, so nothing is collected.
Schema Schema::from_json(std::string_view text, std::string_view name) {
  const auto data = std::make_shared<detail::SchemaData>();
  Engine reader;
  const auto read = [&] {
    const core::SourcePtr source = core::Source::decode(std::string(name), std::string(text));
    SchemaReader(api::runtime_of(reader), *source, *data).read();
  };
  api::enter(reader, read, core::Severity::syntax);
  return Schema(data);
}

}  // namespace xeval
