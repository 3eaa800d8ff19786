// A runtime for the library's tests, with a host whose input, output and files are strings.

#pragma once

#include <algorithm>
#include <catch2/catch.hpp>
#include <deque>
#include <map>
#include <random>
#include <string>
#include <vector>

#include "engine/object/runtime.hpp"

namespace xeval::core::test {

using Strings = std::vector<std::string>;
using Integers = std::vector<std::int64_t>;

struct StringHost : Host {
  void write(Stream stream, std::string_view bytes) override {
    (stream == Stream::output ? output : error) += bytes;
  }
  void flush() override { flushed = output; }

  std::size_t read(std::span<char> buffer) override {
    if (input.empty()) return 0;
    const std::size_t size = input.front().copy(buffer.data(), buffer.size());
    if (input.front().erase(0, size).empty()) input.pop_front();
    return size;
  }

  std::optional<std::string> read_file(const std::string& path, std::size_t most) override {
    const auto file = files.find(path);
    return file != files.end() ? std::optional(file->second.substr(0, most)) : std::nullopt;
  }

  std::deque<std::string> input;  ///< What each read delivers.
  std::map<std::string, std::string> files;
  std::string output;
  std::string flushed;
  std::string error;
};

/// The heap is under stress, so what a collection frees is overwritten.
struct World {
  static constexpr std::size_t memory = std::size_t{16} << 20;

  const String& string(std::string_view text) { return *runtime.string(text); }
  List* list(std::initializer_list<Value> items) { return runtime.list({items.begin(), items.size()}); }

  List* list_of(const Integers& numbers) {
    List* result = runtime.list();
    for (const std::int64_t number : numbers) result->push(runtime.heap, Value::integer(number));
    return result;
  }

  /// An empty list inside `depth` others, each of which holds the one below it `width` times.
  List* tower(std::size_t depth, std::size_t width = 1) {
    List* top = runtime.list();
    for (; depth > 0; --depth) top = runtime.list(std::vector<Value>(width, top));
    return top;
  }

  /// Whether the action notices that its time is up.
  template <class Action>
  bool is_interrupted(const Action& action) {
    bool stopped = false;
    runtime.budget.interrupt();
    try {
      action();
    } catch (const MemoryRefused&) {
      FAIL("memory ran out first");
    } catch (const LimitReached&) {
      stopped = true;
    }
    runtime.budget.restart();
    return stopped;
  }

  std::size_t below(std::size_t bound) { return random() % bound; }

  /// Up to `most` pieces of the alphabet.
  std::string random_text(const Strings& alphabet, std::size_t most) {
    std::string text;
    for (std::size_t left = below(most + 1); left > 0; --left) text += alphabet[below(alphabet.size())];
    return text;
  }

  StringHost host;
  Runtime runtime{host, {.memory = memory}, true};
  std::mt19937 random{20240229};
};

/// The string's bytes, after a check that it knows its own length.
inline std::string text(const String* string) {
  REQUIRE(string != nullptr);
  const auto starts_code_point = [](char byte) { return (byte & 0xC0) != 0x80; };
  const auto length = std::count_if(string->view().begin(), string->view().end(), starts_code_point);
  REQUIRE(string->length() == static_cast<std::size_t>(length));
  return std::string(string->view());
}

inline Strings texts(const List* list) {
  Strings result;
  for (const Value item : *list) result.push_back(text(item.to<String>()));
  return result;
}

inline Integers integers(const List* list) {
  Integers result;
  for (const Value item : *list) result.push_back(item.as_int());
  return result;
}

inline std::string times(std::string_view part, std::size_t count) {
  std::string result;
  for (; count > 0; --count) result += part;
  return result;
}

/// The first operand of the Failure that the action throws, as text.
template <class Action>
std::string failure(const ErrorKind& kind, const Action& action) {
  try {
    action();
  } catch (const Failure& thrown) {
    REQUIRE(thrown.kind == &kind);
    const Value operand = thrown.operands[0];
    return operand.is_int() ? std::to_string(operand.as_int()) : text(operand.to<String>());
  }
  return "no failure";
}

}  // namespace xeval::core::test
