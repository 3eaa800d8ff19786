// One expression in CEL or a dialect, checked and compiled once, and evaluated by any thread.
//
//     auto rule = xeval::Rule::compile("cel", "user.age >= 18 && 'admin' in user.roles", {.schema = schema});
//     bool allowed = rule.evaluate_json(body).as<bool>();
//
//     auto quick = xeval::Rule::compile("cel", "age >= 18 && country == 'DE'", {.inputs = {"age",
//     "country"}}); bool adult = quick(34, "DE").as<bool>();

#pragma once

#include "xeval/detail/rule.hpp"
#include "xeval/engine.hpp"
#include "xeval/schema.hpp"

namespace xeval {

namespace language {
struct Language;
}  // namespace language

namespace detail {
struct RuleData;
struct RuleFunctionsData;
}  // namespace detail

/// The host's functions that rules may call. Copies are cheap, so make the set once and give it to every
/// rule.
///
///     xeval::RuleFunctions functions{{"tax", [](double net) { return net * 0.19; }}};
///
/// Threads: each function is called by all the threads that evaluate rules, at once.
class RuleFunctions {
 public:
  /// The function is as for Engine::define. A second one with the same name is an overload.
  class Definition {
   public:
    template <class F>
    Definition(std::string_view name, F function)
        : name_(name),
          function_(detail::wrap(std::move(function))),
          result_(detail::kind_of_result<
                  std::remove_cvref_t<typename decltype(std::function(std::declval<F>()))::result_type>>()) {}

   private:
    friend RuleFunctions;

    std::string name_;
    detail::Function function_;
    std::optional<Value::Kind> result_;
  };

  RuleFunctions() = default;
  RuleFunctions(std::initializer_list<Definition> definitions) { add(definitions); }

  /// Copies that were made before, and rules that were compiled before, do not get it.
  template <class F>
  RuleFunctions& define(std::string_view name, F function) {
    add({Definition(name, std::move(function))});
    return *this;
  }

 private:
  friend struct detail::Access;

  void add(std::initializer_list<Definition> definitions);

  std::shared_ptr<const detail::RuleFunctionsData> data_;
};

struct RuleOptions {
  /// With one, unknown fields, wrong types and wrong counts of arguments are found when the rule is compiled.
  /// Each evaluation then checks the values that it reads, and converts them to the types that are stated.
  std::optional<Schema> schema{};

  /// All the inputs, in the order in which a call gives them. By default they are the schema's properties.
  /// With neither, any name is an input, and they cannot be given by position.
  std::vector<std::string> inputs{};

  RuleFunctions functions{};

  /// What the rule must give: boolean, integer, real, decimal, string, list or map. A number is converted if
  /// nothing is lost, and to `real` in any case.
  std::optional<Value::Kind> result{};

  /// For compiling, and anew for each evaluation. Where `steps` and `seconds` are not given, they are
  /// Rule::default_steps and Rule::default_seconds.
  Limits limits{};

  bool jit = true;            ///< Whether a rule that is evaluated often becomes machine code.
  std::string name = "rule";  ///< The file that errors name.
  std::string encoding{};     ///< As Program::encoding.
};

/// A rule has no assignment and no state, and reaches nothing but its inputs and its functions. Its result
/// belongs to no engine and no thread: containers are copied, and a fraction that is exact is a Decimal.
///
/// Threads: a rule never changes, so any number may evaluate one at once, and none waits for another. Copies
/// are cheap. A rule must outlive its evaluations. A host function may evaluate rules too.
///
/// Failure: compiling throws an Error for a mistake in the text. Evaluating throws one if the rule fails,
/// meets a limit, reads an input that was not given or gives the wrong type. The `try_` forms return the
/// Error instead, which is many times faster.
class Rule {
 public:
  static constexpr std::uint64_t default_steps = 1'000'000;

  /// For the single steps that can take long, such as a huge power. It leaves out the start of an evaluation,
  /// so that a short one reads no clock.
  static constexpr double default_seconds = 5;

  /// The language is "cel" or a dialect that comes with xeval.
  static Rule compile(std::string_view language, std::string_view text, const RuleOptions& options = {});
  static Result<Rule> try_compile(std::string_view language, std::string_view text,
                                  const RuleOptions& options = {});

  /// The same in any dialect. Rules that are compiled with copies of one Dialect share an engine.
  static Rule compile(const Dialect& dialect, std::string_view text, const RuleOptions& options = {});
  static Result<Rule> try_compile(const Dialect& dialect, std::string_view text,
                                  const RuleOptions& options = {});

  /// The same in a language of <xeval/language.hpp> that `has_rules`.
  static Rule compile(std::shared_ptr<const language::Language> language, std::string_view text,
                      const RuleOptions& options = {});

  // By position, one for each input. Each is what makes a Value, or a HostTree.

  template <class... Inputs>
  Value operator()(Inputs&&... inputs) const {
    return call({detail::Borrowed(detail::lendable(std::forward<Inputs>(inputs)))...}, nullptr);
  }

  template <class... Inputs>
  Result<Value> try_call(Inputs&&... inputs) const {
    std::optional<Error> error;
    Value value = call({detail::Borrowed(detail::lendable(std::forward<Inputs>(inputs)))...}, &error);
    return error ? Result<Value>(*error) : Result<Value>(std::move(value));
  }

  /// The same, when the count of inputs is known only at run time.
  Value apply(std::span<const Value> inputs) const;
  Result<Value> try_apply(std::span<const Value> inputs) const;

  // By name. Those that the rule does not read are passed over, and of two with one name the later stands.

  Value evaluate(std::span<const Input> inputs) const;
  Value evaluate(std::initializer_list<Input> inputs = {}) const { return evaluate(std::span(inputs)); }
  Result<Value> try_evaluate(std::span<const Input> inputs) const;
  Result<Value> try_evaluate(std::initializer_list<Input> inputs = {}) const {
    return try_evaluate(std::span(inputs));
  }

  /// The inputs are the members of a JSON object. A mistake in the text is an Error of kind `runtime`.
  Value evaluate_json(std::string_view text) const;
  Result<Value> try_evaluate_json(std::string_view text) const;

  /// The inputs are the members of a map in the host's own tree.
  Value evaluate_tree(const HostTree& map) const;
  Result<Value> try_evaluate_tree(const HostTree& map) const;

  /// The inputs that a call by position gives, in their order.
  std::vector<std::string> inputs() const;

  /// What the rule may read, in sorted order: each an input and a chain of its members, as "user.age". A path
  /// ends at an index, at a list, and wherever a value is used whole.
  const std::vector<std::string>& paths() const noexcept;

  /// Each thread keeps code for the rules that it evaluates, and compiles a rule again if it had no room for
  /// it. This sets that room, in bytes a thread. By default it is 32 MiB, or if that is more, an equal share
  /// of 2.5 KiB for each rule of the process.
  static void set_room_for_code(std::optional<std::size_t> bytes) noexcept;

  // A rule is never empty, so it has no move.
  Rule(const Rule&) = default;
  Rule& operator=(const Rule&) = default;
  ~Rule() = default;

 private:
  friend struct detail::Access;

  explicit Rule(std::shared_ptr<const detail::RuleData> data) : data_(std::move(data)) {}

  /// Puts an Error in `error`, or throws it if that is null.
  Value call(std::initializer_list<detail::Borrowed> inputs, std::optional<Error>* error) const;

  std::shared_ptr<const detail::RuleData> data_;
};

}  // namespace xeval
