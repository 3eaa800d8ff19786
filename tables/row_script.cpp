#include "tables/row_script.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_set>

#include "api/bridge.hpp"
#include "engine/library/unicode.hpp"
#include "engine/names/outer_names.hpp"
#include "engine/plugin/language.hpp"
#include "engine/text/ascii.hpp"
#include "engine/text/scoped_value.hpp"
#include "tables/numeral.hpp"
#include "tables/scanner.hpp"

namespace xeval::core::csv {
namespace {

bool is_boolean_word(std::string_view text) {
  return ascii::equal_ignoring_case(text, "true") || ascii::equal_ignoring_case(text, "false");
}

/// The wanted texts in quotes that stand beside a sign of equality, or in a list.
template <class IsWanted>
std::vector<std::string> find_compared_texts(std::string_view text, IsWanted is_wanted) {
  std::vector<std::string> found;
  for (std::size_t open = text.find_first_of("'\""); open != std::string_view::npos;
       open = text.find_first_of("'\"", open + 1)) {
    const std::size_t close = text.find_first_not_of("0123456789.+-truefalsTRUEFALS", open + 1);
    if (close == std::string_view::npos || text[close] != text[open]) continue;
    const std::string_view inside = text.substr(open + 1, close - open - 1);
    const std::string_view before = ascii::trimmed(text.substr(0, open));
    const std::string_view after = ascii::trimmed(text.substr(close + 1));
    const bool is_compared = before.ends_with('=') || before.ends_with("<>") || before.ends_with('[') ||
                             after.starts_with('=') || after.starts_with("!=") || after.starts_with(']') ||
                             (before.ends_with(',') && after.starts_with(','));
    if (is_compared && is_wanted(inside)) found.emplace_back(inside);
  }
  return found;
}

/// The words that are not called, quoted or members. A script does not list the names that its library has.
std::vector<std::string_view> find_bare_words(std::string_view text) {
  std::vector<std::string_view> words;
  for (std::size_t start = 0; start < text.size(); ++start) {
    const std::string_view word(text.begin() + start,
                                std::find_if_not(text.begin() + start, text.end(), ascii::is_word_part));
    if (word.empty()) continue;
    const bool follows_mark =
        start > 0 && std::string_view(".'\"").find(text[start - 1]) != std::string_view::npos;
    start += word.size();
    if (!follows_mark && !ascii::is_digit(word.front()) && !text.substr(start).starts_with('('))
      words.push_back(word);
  }
  return words;
}

std::string without_strings(std::string_view text) {
  std::string rest;
  char quote = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (quote == 0 && (text[at] == '"' || text[at] == '\'')) {
      quote = text[at];
    } else if (quote == 0) {
      rest += text[at];
    } else if (text[at] == '\\') {
      ++at;
    } else if (text[at] == quote) {
      quote = 0;
      rest += ' ';
    }
  }
  return rest;
}

Program for_rows(Program program) {
  program.scope = Program::Scope::own;
  program.prints = program.is_closed = false;
  program.definitions.clear();
  return program;
}

}  // namespace

RowScript::RowScript(Engine& engine, const Program& program)
    : runtime_(api::runtime_of(engine)),
      language_(api::language_of(engine, program.language)),
      program_(program),
      quoted_numbers_(
          find_compared_texts(program.text, [](std::string_view text) { return is_numeral(text); })),
      has_quoted_boolean_(!find_compared_texts(program.text, is_boolean_word).empty()),
      script_(engine.compile(for_rows(program))) {
  const auto key_of = [&](std::string_view name) {
    return language_.folds_case ? unicode::fold(name) : std::string(name);
  };
  std::unordered_set<std::string> known;
  const names::OuterNames outer(language_);
  for (const std::string& name : engine.names(program.language)) {
    // An expression's own functions, such as `duration`, are no values.
    if (!is_expression() || outer.has(name)) known.insert(key_of(name));
  }
  for (const auto& [name, text] : program.definitions) known.insert(key_of(name));

  std::unordered_set<std::string> listed;
  for (const std::string& name : script_.variables()) {
    listed.insert(key_of(name));
    variables_.push_back({name, known.contains(key_of(name)) || outer.host().supplies(name), true});
  }
  for (const std::string_view word : find_bare_words(program.text)) {
    if (listed.insert(key_of(word)).second) variables_.push_back({std::string(word), true, false});
  }

  // A script's own variable would hide a column, so a definition is an input too. The language reads its
  // text.
  for (const auto& [name, text] : program.definitions) {
    const auto is_it = [&, key = key_of(name)](const Variable& used) { return key_of(used.name) == key; };
    const auto used = std::ranges::find_if(variables_, is_it);
    if (used == variables_.end()) continue;
    const Program reader{.language = program.language,
                         .text = used->name,
                         .name = "-D",
                         .scope = Program::Scope::own,
                         .definitions = {{name, text}}};
    definitions_.emplace_back(used->name, engine.compile(reader).run());
  }
}

// A mere word may be a keyword, or a macro's variable. Only an expression is safe to try by itself.
bool RowScript::reads_built_in(Engine& engine, const std::string& name) const {
  if (!is_expression()) return std::ranges::count(script_.variables(), name) > 0;
  const std::string code = without_strings(program_.text);
  if (std::ranges::count(find_bare_words(code), name) == 0) return false;
  const ScopedValue no_dumps(runtime_.dumps, Dumps());
  try {
    const Script word = engine.compile(for_rows({.language = program_.language, .text = name}));
    const Value value = api::to_core(runtime_, word.run());
    return !value.is_nil() && !value.is_boolean();
  } catch (const Error&) {
    return false;
  }
}

bool RowScript::is_expression() const {
  const auto* plugin = dynamic_cast<const plugin::PluginLanguage*>(&language_);
  return plugin != nullptr && plugin->definition().has_rules;
}

std::vector<Value> RowScript::outside() const {
  const names::OuterNames outer(language_);
  std::vector<Value> values;
  for (const auto* used : {&script_.variables(), &script_.functions()}) {
    for (const std::string& name : *used) {
      if (outer.has(name) || outer.host().resolves) values.push_back(outer.given(name));
    }
  }
  return values;
}

void RowScript::give(std::string_view name, Value value) {
  inputs_.emplace_back(name, api::to_public(runtime_, value));
}

Value RowScript::run() {
  for (const Input& defined : definitions_) {
    if (std::ranges::count(inputs_, defined.name, &Input::name) == 0) inputs_.push_back(defined);
  }
  const xeval::Value result = script_.run(inputs_, &assigned_);
  inputs_.clear();
  if (result.is_nil() && !assigned_.empty()) {
    throw Doubt{
        fmt::format("a program in {} makes one column, of its last value, but this one only assigns "
                    "'{}'; end it with the value, and name that with --column",
                    language_.name(), assigned_.begin()->first)};
  }
  return api::to_core(runtime_, result);
}

}  // namespace xeval::core::csv
