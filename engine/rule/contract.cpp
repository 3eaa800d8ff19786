#include "engine/rule/contract.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "engine/library/unicode.hpp"
#include "engine/text/diagnostic.hpp"
#include "engine/text/phrases.hpp"

namespace xeval::core::rule {
namespace {

using Kind = DataType::Kind;

std::string_view itself(const std::string& name) { return name; }

/// The place of the first argument that an overload cannot take, or else the count of them.
std::size_t first_misfit(const Overload& overload, Run<Kind> arguments) {
  std::size_t place = 0;
  while (place < arguments.size() &&
         may_be_in(overload.parameters[std::min(place, overload.parameters.size() - 1)], arguments[place])) {
    ++place;
  }
  return place;
}

std::string counts_of(const Overload& overload) {
  if (overload.is_variadic) return "at least " + counted(overload.required, "argument");
  const std::string most = counted(overload.parameters.size(), "argument");
  return overload.required == overload.parameters.size() ? most
                                                         : fmt::format("{} to {}", overload.required, most);
}

}  // namespace

Contract::Contract(const CoreLanguage& language, const Source& source, const Declarations& declared,
                   const Parameters* parameters)
    : language_(language),
      source_(source),
      declared_(declared),
      parameters_(parameters),
      charge_(language.runtime().heap, 0) {}

// Names

template <class Items, class NameOf>
auto Contract::find(const Items& items, std::string_view name, const NameOf& name_of) const
    -> decltype(&*items.begin()) {
  language_.runtime().work(items.size());
  decltype(&*items.begin()) similar = nullptr;
  for (const auto& item : items) {
    const std::string_view known = std::invoke(name_of, item);
    if (known == name) return &item;
    if (similar == nullptr && language_.folds_case && unicode::equal_folded(known, name)) similar = &item;
  }
  return similar;
}

const DataType::Field* Contract::find_field(const DataType& object, std::string_view name) const {
  return find(object.fields, name, &DataType::Field::name);
}

const Overload* Contract::find_function(std::string_view name) const {
  return find(declared_.functions, name, &Overload::name);
}

const std::string* Contract::find_declared(std::string_view name) const {
  if (!declared_.inputs.empty() || !has_schema()) return find(declared_.inputs, name, itself);
  const DataType::Field* field = find_field(*declared_.schema, name);
  return field != nullptr ? &field->name : nullptr;
}

std::string Contract::spelling_of(std::string_view name) const {
  if (const std::string* declared = find_declared(name)) return *declared;
  const std::span<const std::string> read = parameters_ != nullptr ? parameters_->inputs : inputs_;
  const std::string* earlier = find(read, name, itself);
  return earlier != nullptr ? *earlier : std::string(name);
}

void Contract::suggest_inputs(Suggestion& suggestion) const {
  for (const std::string& name : declared_.inputs) suggestion.consider(name);
  if (!declared_.inputs.empty() || !has_schema()) return;
  for (const DataType::Field& field : declared_.schema->fields) suggestion.consider(field.name);
}

std::vector<std::string> Contract::functions() const {
  std::vector<std::string> names;
  for (const Overload& overload : declared_.functions) {
    if (std::ranges::find(names, overload.name) == names.end()) names.push_back(overload.name);
  }
  return names;
}

// Types

const DataType* Contract::find_member(const DataType& object, std::string_view name) const {
  if (object.kind == Kind::any) return &DataType::of(Kind::any);
  if (object.kind != Kind::object) return nullptr;
  const DataType::Field* field = find_field(object, name);
  return field != nullptr ? field->type : object.item;
}

const DataType& Contract::input(Position at, std::string_view name) {
  if (!allows(name)) {
    Suggestion suggestion(name);
    suggest_inputs(suggestion);
    reject(at, fmt::format("unknown variable '{}'{}", name, suggestion.text()), Mistake::unknown_value);
  }
  const DataType* type = has_schema() ? find_member(*declared_.schema, spelling_of(name)) : nullptr;
  return type != nullptr ? *type : DataType::of(Kind::any);
}

const DataType& Contract::member(Position at, const DataType& object, std::string_view owner,
                                 std::string_view name) {
  if (const DataType* type = find_member(object, name)) return *type;
  if (!has_schema()) return DataType::of(Kind::any);
  if (object.kind != Kind::object) {
    reject(at, fmt::format("{} is {}, and has no field '{}'", owner, name_of(object.kind), name),
           Mistake::type_mismatch);
  }
  Suggestion suggestion(name);
  for (const DataType::Field& field : object.fields) suggestion.consider(field.name);
  reject(at, fmt::format("{} has no field '{}'{}", owner, name, suggestion.text()), Mistake::unknown_value);
}

const DataType& Contract::call(Position at, std::string_view function, Run<Kind> arguments) {
  const Overload* first = find_function(function);
  if (first == nullptr) return DataType::of(Kind::any);

  std::size_t overloads = 0;
  std::size_t misfit = 0;
  std::optional<Kind> result;
  bool has_count = false;
  for (const Overload& overload : declared_.functions) {
    if (overload.name != first->name) continue;
    ++overloads;
    if (!overload.takes(arguments.size())) continue;
    has_count = true;
    const std::size_t place = first_misfit(overload, arguments);
    misfit = std::max(misfit, place);
    if (place == arguments.size())
      result = !result || result == overload.result ? overload.result : Kind::any;
  }
  if (!has_schema()) return DataType::of(Kind::any);
  if (result) return DataType::of(*result);

  if (has_count) {
    reject(
        at,
        fmt::format("'{}' cannot take {} as argument {}", function, name_of(arguments[misfit]), misfit + 1),
        Mistake::type_mismatch);
  }
  reject(at,
         overloads == 1 ? fmt::format("'{}' takes {}, not {}", function, counts_of(*first), arguments.size())
                        : fmt::format("'{}' cannot take {}", function, counted(arguments.size(), "argument")),
         Mistake::argument_list);
}

void Contract::check_result(Position at, Kind kind) {
  const Kind wanted = declared_.result;
  if (wanted == Kind::any || kind == Kind::any || kind == wanted) return;
  // Only the run can tell whether a number is whole.
  constexpr Kinds numbers = kind_set(Kind::integer, Kind::number);
  if (may_be_in(numbers, wanted) && may_be_in(numbers, kind)) return;
  reject(at, fmt::format("the rule must give {}, but gives {}", name_of(wanted), name_of(kind)),
         Mistake::type_mismatch);
}

// Paths

// A path ends before a key with a dot, which in its text would pass for two members.
void Contract::note_path(Run<std::string_view> names) {
  if (parameters_ != nullptr || names.empty()) return;
  Path path{spelling_of(names.front())};
  const DataType* type = has_schema() ? find_member(*declared_.schema, path.front()) : nullptr;
  for (const std::string_view name : names.subspan(1)) {
    if (name.find('.') != std::string_view::npos) break;
    const DataType::Field* field = type != nullptr ? find_field(*type, name) : nullptr;
    path.emplace_back(field != nullptr ? field->name : name);
    type = type != nullptr ? find_member(*type, name) : nullptr;
  }
  std::size_t bytes = 0;
  for (const std::string& name : path) bytes += sizeof(std::string) + name.size();
  if (paths_.insert(std::move(path)).second) charge_.add(2 * bytes);
}

Findings Contract::findings() const {
  const std::set<std::string_view> read(inputs_.begin(), inputs_.end());
  std::set<std::string> unreported = needed_;
  Findings found{inputs_, {}};
  for (const Path& path : paths_) {
    if (read.contains(path.front())) found.paths.push_back(path);
    unreported.erase(path.front());
  }
  for (const std::string& name : unreported) found.paths.push_back({name});
  std::ranges::sort(found.paths);
  return found;
}

// Code

void Contract::open(Tree& tree) {
  if (parameters_ == nullptr) {
    variables_.push_back(tree.parameter("<input>"));  // It stands for them all.
    return;
  }
  for (const std::string& name : parameters_->inputs)
    variables_.push_back(parameters_->may_be_missing ? tree.optional_parameter(name) : tree.parameter(name));
}

// A language may try `a.b` as one name before it reads a member of `a`. That is seldom meant to be an input.
Node Contract::read(Tree& tree, Position at, std::string_view name, Node otherwise) {
  const bool is_dotted = name.find('.') != std::string_view::npos;
  if (otherwise && !declares(name) && (!is_open() || is_dotted)) return otherwise;
  input(at, name);

  const std::string spelling = spelling_of(name);
  if (parameters_ == nullptr) {
    if (const std::string* earlier = find(inputs_, spelling, itself);
        earlier == nullptr || *earlier != spelling) {
      charge_.add(4 * (sizeof(std::string) + spelling.size()));
      inputs_.push_back(spelling);
    }
    if (!otherwise || declares(name)) needed_.insert(spelling);
    return tree.get(variables_.front(), otherwise);
  }

  const std::string* parameter = find(parameters_->inputs, spelling, itself);
  if (parameter == nullptr)
    throw std::logic_error("it reads an input that it did not read when it was checked");
  const Variable variable = variables_[static_cast<std::size_t>(parameter - parameters_->inputs.data())];
  if (!parameters_->may_be_missing) return tree.get(variable);
  return tree.get(variable,
                  otherwise ? otherwise : tree.fail(at, errors::unset_variable, {tree.string(name)}));
}

Node Contract::function(Tree& tree, std::string_view name) const {
  const Overload* overload = find_function(name);
  if (overload == nullptr) return {};
  return parameters_ != nullptr ? tree.constant(parameters_->function(overload->name))
                                : tree.get(variables_.front());
}

// A rule has no use for its receiver. A variable of its own would have to be cleared at each call.
Node Contract::guard(Tree& tree, Node body) {
  const Variable fault = tree.receiver();
  return tree.attempt(body, {Handler{.fault = fault, .body = tree.get(fault)}});
}

}  // namespace xeval::core::rule

// There is no other kind of contract.
void xeval::language::Contract::reject(Position at, std::string message, Mistake mistake) {
  using core::Cause;
  constexpr std::array causes{Cause::unknown_function, Cause::unknown_value, Cause::type_mismatch,
                              Cause::argument_list};
  core::reject(static_cast<core::rule::Contract&>(*this).source(), at, std::move(message),
               causes.at(static_cast<std::size_t>(mistake)));
}
