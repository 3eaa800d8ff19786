// A runtime for the tests of numbers and tensors, with short ways to write values and read answers.

#pragma once

#include <catch2/catch.hpp>

#include "engine/library/number/arithmetic.hpp"
#include "engine/library/number/convert.hpp"
#include "engine/library/number/integer.hpp"
#include "engine/library/number/read.hpp"
#include "engine/library/number/write.hpp"

namespace xeval::core::number {

struct Numbers {
  explicit Numbers(const Limits& limits = {}) : runtime(host, limits) {}

  /// `12` is an integer, `1.5` a double, `1.5d` a decimal, `1/3` a rational and `2j` a complex number.
  Value value(std::string_view written) {
    if (const std::size_t bar = written.find('/'); bar != std::string_view::npos) {
      return make_rational(runtime, value(written.substr(0, bar)), value(written.substr(bar + 1)));
    }
    const std::string_view body = written.substr(0, written.size() - 1);
    if (written.ends_with('j')) return make_complex(runtime, 0, to_double(runtime, value(body)));
    if (written.ends_with('d')) return read(runtime, body, {.model = Model::decimal, .digits = 1000}).value();
    return read(runtime, written, {.words = true}).value();
  }

  /// In the same notation, so that it shows the kind too.
  std::string show(Value number) {
    return text(runtime, number, {.marks_whole = true, .shows_unit_denominator = true}) +
           (number.is<Decimal>() ? "d" : "");
  }

  /// The wording of the error that `action` fails with, "limit" for a limit, or else what it returns.
  template <class Action>
  static std::string outcome(Action action) {
    try {
      return action();
    } catch (const Failure& failure) {
      return std::string(failure.kind->wording);
    } catch (const LimitReached&) {
      return "limit";
    }
  }

  /// The outcome of a function of two numbers.
  template <class Function, class... Extras>
  std::string of(Function function, std::string_view left, std::string_view right, Extras... extras) {
    return outcome([&] {
      if constexpr (std::is_invocable_v<Function, Runtime&, Value, Value, Extras...>) {
        return show(function(runtime, value(left), value(right), extras...));
      } else {
        return show(function(runtime, value(left), value(right), {}));
      }
    });
  }

  /// The outcome of a function of one.
  template <class Function, class... Extras>
  std::string on(Function function, std::string_view operand, Extras... extras) {
    return outcome([&] { return show(function(runtime, value(operand), extras...)); });
  }

  Host host;
  Runtime runtime;
};

inline std::string failure(const ErrorKind& kind) { return std::string(kind.wording); }

}  // namespace xeval::core::number
