// Dialects, formulas and rules, for C.

#include "c_api/boundary.hpp"

using namespace xeval;
using namespace xeval::c_api;

namespace {

xeval_value* value_or_error(const Result<Value>& result, xeval_error** error) {
  if (result) return new xeval_value{*result};
  report(result.error(), error);
  return nullptr;
}

/// All the functions get an owner before any is looked at, so that each is released if one is refused.
std::vector<Callback> callbacks_in(const xeval_rule_options& options) {
  const auto functions = given(options.functions, options.function_count, "an array of functions");
  return std::vector<Callback>(functions.begin(), functions.end());
}

}  // namespace

xeval_dialect* xeval_dialect_named(const char* name, xeval_error** error) {
  return guarded(error, [&] { return new xeval_dialect{Dialect::named(given(name, "a name"))}; });
}

xeval_dialect* xeval_dialect_from_file(const char* path, xeval_error** error) {
  return guarded(error, [&] { return new xeval_dialect{Dialect::from_file(given(path, "a path"))}; });
}

xeval_dialect* xeval_dialect_from_text(const char* toml, xeval_error** error) {
  return guarded(error, [&] { return new xeval_dialect{Dialect::from_text(given(toml, "a text"))}; });
}

void xeval_dialect_free(xeval_dialect* dialect) { delete dialect; }

bool xeval_dialect_define(xeval_dialect* dialect, const xeval_function* function, xeval_error** error) {
  return succeeds(error, [&] {
    const Callback callback(*given(function, "a function"));
    given(dialect, "a dialect")->dialect.function(callback.name(), callback, callback.purity());
  });
}

xeval_formula* xeval_formula_compile(const char* text, const char* const* inputs,
                                     const xeval_dialect* dialect, const xeval_limits* limits,
                                     xeval_error** error) {
  return guarded(error, [&] {
    const std::string_view source = given(text, "a text");
    const FormulaOptions options{.limits = limits_in(limits)};
    return new xeval_formula{dialect != nullptr
                                 ? Formula::compile(source, texts_in(inputs), dialect->dialect, options)
                                 : Formula::compile(source, texts_in(inputs), options)};
  });
}

void xeval_formula_free(xeval_formula* formula) { delete formula; }

bool xeval_formula_call(const xeval_formula* formula, const double* inputs, size_t count, double* result,
                        xeval_error** error) {
  return succeeds(error, [&] {
    *given(result, "a place for the result") =
        given(formula, "a formula")->formula(given(inputs, count, "an array of inputs"));
  });
}

bool xeval_formula_evaluate(const xeval_formula* formula, const xeval_column* columns, size_t count,
                            double* results, size_t rows, unsigned threads, xeval_error** error) {
  return succeeds(error, [&] {
    std::vector<Column> inputs;
    for (const xeval_column& column : given(columns, count, "an array of columns"))
      inputs.push_back(column.values != nullptr ? Column(std::span(column.values, rows))
                                                : Column(column.scalar));
    given(formula, "a formula")
        ->formula.evaluate(inputs, given(results, rows, "an array for the results"), {.threads = threads});
  });
}

xeval_rule* xeval_rule_compile(const char* language, const char* text, const xeval_rule_options* options,
                               xeval_error** error) {
  return guarded(error, [&] {
    const xeval_rule_options chosen = options != nullptr ? *options : xeval_rule_options{};
    RuleOptions settings{.limits = limits_in(&chosen.limits)};
    for (const Callback& callback : callbacks_in(chosen))
      settings.functions.define(callback.name(), callback);
    if (chosen.schema != nullptr) settings.schema = Schema::from_json(chosen.schema);
    const std::string_view source = given(text, "a text");
    return new xeval_rule{chosen.dialect != nullptr
                              ? Rule::compile(chosen.dialect->dialect, source, settings)
                              : Rule::compile(given(language, "a language"), source, settings)};
  });
}

void xeval_rule_free(xeval_rule* rule) { delete rule; }

xeval_value* xeval_rule_evaluate(const xeval_rule* rule, const char* const* names, xeval_value* const* inputs,
                                 size_t count, xeval_error** error) {
  return guarded(error, [&] {
    std::vector<Input> named;
    named.reserve(count);
    for (size_t i = 0; i < count; ++i) {
      named.emplace_back(given(given(names, "an array of names")[i], "a name"),
                         value_in(given(inputs, "an array of values")[i]));
    }
    return value_or_error(given(rule, "a rule")->rule.try_evaluate(named), error);
  });
}

xeval_value* xeval_rule_evaluate_json(const xeval_rule* rule, const char* json, size_t size,
                                      xeval_error** error) {
  return guarded(error, [&] {
    const std::string_view text(given(json, size, "a text").data(), size);
    return value_or_error(given(rule, "a rule")->rule.try_evaluate_json(text), error);
  });
}
