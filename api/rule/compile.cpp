// Making a Rule: checking its text, and working out how its inputs reach it.

#include <fmt/core.h>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>

#include "api/dialect/description.hpp"
#include "api/rule/code_cache.hpp"
#include "api/rule/schema.hpp"

namespace xeval {
namespace {

using detail::RuleData;
using detail::RuleSetting;
using language::DataType;

/// The part of a type that lies on these paths, which agree in their first `depth` names. An evaluation
/// checks no more of its input than that, so data that the rule never reads costs nothing and cannot make it
/// fail.
const DataType* narrow(const DataType& type, std::span<const core::rule::Path> paths, std::size_t depth,
                       RuleData& rule) {
  constexpr std::size_t deepest = 32;
  if (type.kind != DataType::Kind::object || paths.empty() || paths.front().size() == depth ||
      depth == deepest)
    return &type;

  DataType& narrowed = rule.narrowed.emplace_front(DataType{DataType::Kind::object});
  while (!paths.empty()) {
    const std::string& name = paths.front()[depth];
    const auto same = static_cast<std::size_t>(
        std::ranges::find_if(paths, [&](const core::rule::Path& path) { return path[depth] != name; }) -
        paths.begin());
    if (const DataType* member = type.find_member(name))
      narrowed.fields.push_back({name, narrow(*member, paths.first(same), depth + 1, rule)});
    paths = paths.subspan(same);
  }
  return &narrowed;
}

std::uint32_t ready_for(const DataType* type, const api::RuleEngine& engine) {
  using core::Tag;
  using core::tag_set;
  const core::TagSet own = engine.own_tags;
  switch (type != nullptr ? type->kind : DataType::Kind::any) {
    case DataType::Kind::any: return own | detail::RuleSlot::strings;
    case DataType::Kind::string: return detail::RuleSlot::strings;
    case DataType::Kind::boolean: return tag_set(Tag::no, Tag::yes);
    case DataType::Kind::integer: return own & tag_set(Tag::integer);
    case DataType::Kind::number:
      return own & tag_set(Tag::real, engine.model() != nullptr ? Tag::integer : Tag::real);
    default: return 0;
  }
}

std::vector<std::string_view> order_of_inputs(const RuleData& rule) {
  std::vector<std::string_view> order(rule.inputs.begin(), rule.inputs.end());
  if (const DataType* schema = rule.declarations().schema; schema != nullptr && order.empty()) {
    for (const DataType::Field& field : schema->fields) order.emplace_back(field.name);
  }
  return order;
}

void assign_slots(core::rule::Findings found, const api::RuleEngine& engine, RuleData& rule) {
  const DataType* schema = rule.declarations().schema;
  const std::vector<std::string_view> order = order_of_inputs(rule);
  rule.positions = order.size();

  rule.slots.reserve(found.inputs.size());
  for (const std::string& name : found.inputs) {
    const auto paths = std::ranges::equal_range(
        found.paths, name, {}, [](const auto& path) -> const std::string& { return path.front(); });
    const DataType* type = schema != nullptr ? schema->find_member(name) : nullptr;
    const bool is_known = type != nullptr && type->kind != DataType::Kind::any;
    rule.slots.push_back({static_cast<std::uint32_t>(std::ranges::find(order, name) - order.begin()),
                          ready_for(type, engine),
                          is_known ? narrow(*type, {paths.begin(), paths.end()}, 1, rule) : nullptr});
  }
  rule.slot_names = std::move(found.inputs);

  rule.paths.reserve(found.paths.size());
  for (const core::rule::Path& path : found.paths)
    rule.paths.push_back(fmt::format("{}", fmt::join(path, ".")));
  std::ranges::sort(rule.paths);
}

core::TagSet plain_results(std::optional<Value::Kind> wanted) {
  using core::Tag;
  const auto if_wanted = [&](Value::Kind kind, core::TagSet tags) {
    return wanted.value_or(kind) == kind ? tags : 0;
  };
  return if_wanted(Value::Kind::boolean, core::tag_set(Tag::no, Tag::yes)) |
         if_wanted(Value::Kind::integer, core::tag_set(Tag::integer)) |
         if_wanted(Value::Kind::real, core::tag_set(Tag::real));
}

void check_options(const RuleOptions& options) {
  if (options.result && (api::data_kind_of(options.result) == DataType::Kind::any))
    api::refuse_usage(
        "the result of a rule can be a boolean, an integer, a real, a decimal, a string, a list or a map");

  const DataType* schema = options.schema ? detail::Access::data(*options.schema)->inputs : nullptr;
  std::set<std::string_view> seen;
  for (const std::string& name : options.inputs) {
    api::check_name(name);
    if (!seen.insert(name).second) api::refuse_usage(fmt::format("the rule has two inputs named '{}'", name));
    if (schema != nullptr && schema->find_member(name) == nullptr)
      api::refuse_usage(fmt::format("the schema lacks the input '{}'", name));
  }
}

std::shared_ptr<const RuleData> make_rule(RuleSetting setting, std::string_view text,
                                          const RuleOptions& options) {
  check_options(options);
  const core::Limits limits = api::limits_of(options.limits);
  setting.memory = limits.memory;
  setting.depth = limits.depth;
  setting.nesting = limits.nesting;
  setting.stack = options.limits.stack;
  setting.jit = options.jit;

  const auto rule = std::make_shared<RuleData>();
  rule->steps = limits.steps.value_or(Rule::default_steps);
  rule->seconds = limits.seconds.value_or(Rule::default_seconds);
  rule->has_default_seconds = !limits.seconds;
  rule->result = options.result;
  rule->plain_results = plain_results(options.result);
  rule->name = options.name;
  rule->inputs = options.inputs;
  rule->schema = options.schema;
  rule->functions = detail::Access::data(options.functions);

  const api::CodeCache::Lease cache;
  api::RuleEngine& engine = cache->engine_for(setting);
  rule->setting = engine.setting();
  assign_slots(engine.check(*rule, text, options.encoding), engine, *rule);
  return rule;
}

}  // namespace

language::DataType::Kind api::data_kind_of(std::optional<Value::Kind> kind) {
  switch (kind.value_or(Value::Kind::object)) {
    case Value::Kind::boolean: return DataType::Kind::boolean;
    case Value::Kind::integer: return DataType::Kind::integer;
    case Value::Kind::real:
    case Value::Kind::decimal: return DataType::Kind::number;
    case Value::Kind::string: return DataType::Kind::string;
    case Value::Kind::list: return DataType::Kind::list;
    case Value::Kind::map: return DataType::Kind::object;
    default: return DataType::Kind::any;
  }
}

bool detail::operator==(const RuleSetting& left, const RuleSetting& right) {
  const auto parts = [](const RuleSetting& setting) {
    const void* dialect = setting.dialect ? api::description_of(*setting.dialect).get() : nullptr;
    return std::tuple(std::string_view(setting.language), dialect, setting.definition.get(), setting.memory,
                      setting.depth, setting.nesting, setting.stack, setting.jit);
  };
  return parts(left) == parts(right);
}

core::rule::Declarations RuleData::declarations() const {
  core::rule::Declarations declared{.inputs = inputs, .result = api::data_kind_of(result)};
  if (schema) declared.schema = Access::data(*schema)->inputs;
  if (functions) declared.functions = functions->overloads;
  return declared;
}

Rule Rule::compile(std::string_view language, std::string_view text, const RuleOptions& options) {
  return Rule(make_rule({.language = std::string(language)}, text, options));
}

Rule Rule::compile(const Dialect& dialect, std::string_view text, const RuleOptions& options) {
  return Rule(make_rule({.language = "dialect", .dialect = dialect}, text, options));
}

Rule Rule::compile(std::shared_ptr<const language::Language> language, std::string_view text,
                   const RuleOptions& options) {
  if (!language) api::refuse_usage("a rule needs a language");
  return Rule(make_rule({.language = "language", .definition = std::move(language)}, text, options));
}

Result<Rule> Rule::try_compile(std::string_view language, std::string_view text, const RuleOptions& options) {
  return api::attempt([&] { return compile(language, text, options); });
}

Result<Rule> Rule::try_compile(const Dialect& dialect, std::string_view text, const RuleOptions& options) {
  return api::attempt([&] { return compile(dialect, text, options); });
}

std::vector<std::string> Rule::inputs() const {
  const std::vector<std::string_view> order = order_of_inputs(*data_);
  return {order.begin(), order.end()};
}

const std::vector<std::string>& Rule::paths() const noexcept { return data_->paths; }

}  // namespace xeval
