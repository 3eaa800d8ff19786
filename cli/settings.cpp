#include "cli/settings.hpp"

#include <fmt/core.h>

#include <charconv>
#include <cmath>
#include <cstdlib>
#include <limits>

namespace xeval::core::cli {
namespace {

constexpr std::size_t default_memory = std::size_t{4} << 30;

// Limits stay within a signed word, so that nothing that counts towards one can wrap.
constexpr std::uint64_t largest_count = std::numeric_limits<std::ptrdiff_t>::max();

[[noreturn]] void refuse_value(std::string_view flag, std::string_view wanted, std::string_view found) {
  usage_error(fmt::format("{} needs {}, not '{}'", flag, wanted, found));
}

// The number that is the whole of the text, if it is above zero.
template <class Number>
std::optional<Number> positive(std::string_view text) {
  Number number{};
  const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
  if (error == std::errc() && end == text.end() && number > 0) return number;
  return {};
}

double parse_seconds(std::string_view text) {
  const auto seconds = positive<double>(text);
  if (!seconds || !std::isfinite(*seconds)) refuse_value("--max-time", "a number of seconds above 0", text);
  return *seconds;
}

std::uint64_t parse_count(std::string_view flag, std::string_view text) {
  const auto count = positive<std::uint64_t>(text);
  if (!count || *count > largest_count) {
    refuse_value(flag, fmt::format("a whole number from 1 to {}", largest_count), text);
  }
  return *count;
}

std::size_t unit_of(char suffix) {
  switch (suffix) {
    case 'K':
    case 'k': return std::size_t{1} << 10;
    case 'M':
    case 'm': return std::size_t{1} << 20;
    case 'G':
    case 'g': return std::size_t{1} << 30;
    default: return 1;
  }
}

std::size_t parse_size(std::string_view text) {
  const std::size_t unit = text.empty() ? 1 : unit_of(text.back());
  const auto count = positive<std::size_t>(unit == 1 ? text : text.substr(0, text.size() - 1));
  if (!count || saturating_multiply(*count, unit) > largest_count) {
    refuse_value("--max-memory", "a size such as 65536, 512K, 100M or 2G", text);
  }
  return *count * unit;
}

Limits limits(const Flags& flags) {
  Limits limits;
  limits.memory = flags.max_memory ? parse_size(*flags.max_memory) : default_memory;
  if (flags.max_time) limits.seconds = parse_seconds(*flags.max_time);
  if (flags.max_steps) limits.steps = parse_count("--max-steps", *flags.max_steps);
  if (flags.max_depth) limits.depth = parse_count("--max-depth", *flags.max_depth);
  return limits;
}

Dumps dumps(const Flags& flags) {
  Dumps dumps;
  for (const std::string& stage : flags.dumps) {
    if (stage == "tree") {
      dumps.tree = true;
    } else if (stage == "bytecode") {
      dumps.bytecode = true;
    } else if (stage == "asm") {
      if (flags.no_jit) usage_error("--dump=asm has nothing to show with --no-jit");
      dumps.machine_code = true;
    } else {
      refuse_value("--dump", "'tree', 'bytecode' or 'asm'", stage);
    }
  }
  return dumps;
}

std::string_view environment(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

JitMode jit_mode(const Flags& flags) {
  const std::string_view setting = environment("XEVAL_JIT");
  if (flags.no_jit || setting == "off") return JitMode::off;
  if (setting == "forced") return JitMode::at_once;
  if (!setting.empty()) refuse_value("XEVAL_JIT", "'off' or 'forced'", setting);
  return JitMode::when_hot;
}

}  // namespace

Session::Options session_options(const Flags& flags) {
  return {limits(flags), dumps(flags), environment("XEVAL_GC_STRESS") == "1", jit_mode(flags)};
}

std::vector<Definition> definitions(const Flags& flags) {
  std::vector<Definition> definitions;
  for (const std::string& word : flags.definitions) {
    const std::size_t equals = word.find('=');
    if (equals == 0 || equals == std::string::npos) refuse_value("-D", "NAME=VALUE", word);
    Definition definition{word.substr(0, equals), word.substr(equals + 1)};
    std::erase_if(definitions, [&](const Definition& earlier) { return earlier.name == definition.name; });
    definitions.push_back(std::move(definition));
  }
  return definitions;
}

}  // namespace xeval::core::cli
