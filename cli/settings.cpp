#include "cli/settings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdlib>

namespace xeval::cli {
namespace {

constexpr std::size_t default_memory = std::size_t{4} << 30;

// The number that is the whole of the text, if it is above zero.
template <class Number>
std::optional<Number> positive(std::string_view text) {
  Number number{};
  const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
  if (error == std::errc() && end == text.end() && number > 0) return number;
  return {};
}

// Not every C++ library's from_chars reads a double, and strtod also takes spaces, words and hexadecimal.
double parse_seconds(const std::string& text) {
  char* end = nullptr;
  const double seconds = std::strtod(text.c_str(), &end);
  const bool is_decimal = *end == '\0' && text.find_first_not_of("0123456789.eE+-") == std::string::npos;
  if (!is_decimal || seconds <= 0 || !std::isfinite(seconds))
    refuse_value("--max-time", "a number of seconds above 0", text);
  return seconds;
}

std::size_t unit_of(char suffix) {
  const std::size_t place = std::string_view("KkMmGg").find(suffix);
  return place == std::string_view::npos ? 1 : std::size_t{1} << (10 * (place / 2 + 1));
}

std::size_t parse_size(std::string_view text) {
  const std::size_t unit = text.empty() ? 1 : unit_of(text.back());
  const auto count = positive<std::size_t>(unit == 1 ? text : text.substr(0, text.size() - 1));
  if (!count || *count > largest_count / unit) {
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

}  // namespace

std::uint64_t parse_count(std::string_view flag, std::string_view text, std::uint64_t most) {
  const auto count = positive<std::uint64_t>(text);
  if (!count || *count > most) refuse_value(flag, fmt::format("a whole number from 1 to {}", most), text);
  return *count;
}

Options engine_options(const Flags& flags) {
  Grants grants{.folders = flags.readable_folders,
                .input = true,
                .environment = true,
                .writable_folders = flags.writable_folders};
  if (grants.folders.empty()) grants.folders = {"/"};
  return {.limits = limits(flags),
          .grants = std::move(grants),
          .jit = !flags.no_jit,
          .encoding = source_encoding(flags)};
}

std::string source_encoding(const Flags& flags) { return flags.rows() ? "" : flags.encoding.value_or(""); }

// Machine code is made from what a run has seen, so only its dumps need one.
bool runs_programs(const Flags& flags) {
  const bool shows_code = std::ranges::count(flags.dumps, "ir") + std::ranges::count(flags.dumps, "asm") > 0;
  return !flags.check && (flags.dumps.empty() || shows_code);
}

Definitions definitions(const Flags& flags) {
  Definitions definitions;
  for (const std::string& word : flags.definitions) {
    const std::size_t equals = word.find('=');
    if (equals == 0 || equals == std::string::npos) refuse_value("-D", "NAME=VALUE", word);
    const std::string name = word.substr(0, equals);
    std::erase_if(definitions, [&](const auto& earlier) { return earlier.first == name; });
    definitions.emplace_back(name, word.substr(equals + 1));
  }
  return definitions;
}

std::optional<std::string_view> environment(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? std::optional<std::string_view>(value) : std::nullopt;
}

void refuse_value(std::string_view flag, std::string_view wanted, std::string_view found) {
  usage_error(fmt::format("{} needs {}, not '{}'", flag, wanted, found));
}

}  // namespace xeval::cli
