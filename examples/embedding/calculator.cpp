// A calculator that knows spans of time: calc with a literal, a type and operators of its own.
//
//     $ calculator '1h30m * 3 + 45m' '2h <=> 90m'
//     5h15m
//     1

#include <charconv>
#include <cmath>
#include <iostream>
#include <xeval/xeval.hpp>

namespace {

struct Duration {
  double minutes;
};

std::string text_of(const Duration& duration) {
  const long long minutes = std::llround(std::abs(duration.minutes));
  std::string text = duration.minutes < 0 ? "-" : "";
  if (minutes >= 60) text += std::to_string(minutes / 60) + "h";
  if (minutes < 60 || minutes % 60 != 0) text += std::to_string(minutes % 60) + "m";
  return text;
}

// Reads 2h, 45m or 1h30m. Where it declines, the digits are an ordinary number.
std::optional<xeval::Literal> read_duration(std::string_view text, std::size_t offset) {
  const char* const start = text.data() + offset;
  const char* const end = text.data() + text.size();
  const char* next = start;
  Duration duration{0};
  for (const char unit : {'h', 'm'}) {
    unsigned count = 0;
    const auto [after, error] = std::from_chars(next, end, count);
    if (error != std::errc() || after == end || *after != unit) continue;
    duration.minutes += count * (unit == 'h' ? 60.0 : 1.0);
    next = after + 1;
  }
  if (next == start) return std::nullopt;
  return xeval::Literal(next - start, duration);
}

xeval::Dialect make_dialect() {
  auto dialect = xeval::Dialect::named("calc");
  dialect.type<Duration>("Duration", text_of).literal("duration", "0123456789", 40, read_duration);

  // These operators keep their meanings for numbers and strings.
  dialect.infix("+", 80, [](Duration a, Duration b) { return Duration{a.minutes + b.minutes}; })
      .infix("-", 80, [](Duration a, Duration b) { return Duration{a.minutes - b.minutes}; })
      .infix("*", 90, [](Duration a, double factor) { return Duration{a.minutes * factor}; })
      .infix("/", 90, [](Duration a, Duration b) { return a.minutes / b.minutes; });

  // This one is new, and has a meaning for each of two pairs of types.
  const auto order = [](double a, double b) { return (a > b) - (a < b); };
  dialect.infix("<=>", 60, order).infix("<=>", 60, [order](Duration a, Duration b) {
    return order(a.minutes, b.minutes);
  });

  dialect.constant("workday", Duration{8 * 60}).function("hours", [](Duration a) { return a.minutes / 60; });
  return dialect;
}

}  // namespace

int main(int argc, char** argv) {
  std::vector<std::string> lines(argv + 1, argv + argc);
  if (lines.empty())
    lines = {"task = 1h30m", "task * 3 + 45m", "workday / 30m", "hours(task) * 80", "2h <=> task"};

  xeval::Engine engine;
  engine.add("time", make_dialect());
  for (const std::string& line : lines) {
    const auto result = engine.try_eval("time", line);
    if (!result) {
      std::cerr << result.error().report();
      return result.error().exit_code();
    }
    std::cout << engine.format("time", *result) << '\n';
  }
}
