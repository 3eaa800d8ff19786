// The names that a unit takes from outside, which a host may want to know before it runs the unit.
//
// OuterNames notes each read that gets as far as it. A lowering adds what only it can tell: which of those
// reads are calls, and which names the unit assigns itself.

#pragma once

#include <string>
#include <unordered_map>
#include <vector>

#include "engine/tree/tree.hpp"

namespace xeval::core::names {

/// Listens to the lowering of one source for as long as it exists.
class FreeNames {
 public:
  FreeNames(Runtime& runtime, const Source& source);
  FreeNames(const FreeNames&) = delete;
  FreeNames& operator=(const FreeNames&) = delete;
  ~FreeNames();

  /// In the order of their first mention.
  std::vector<std::string> variables() const { return list(&Mentions::reads); }
  std::vector<std::string> functions() const { return list(&Mentions::calls); }

  static void note_read(const Tree& tree, Position at, std::string_view name);

  /// A read of the name, which is noted before or after this, is the callee of a call.
  static void note_call(const Tree& tree, std::string_view name);

  /// The unit gives the name a value, in any scope.
  static void note_store(const Tree& tree, std::string_view name);

 private:
  struct Mentions {
    std::string spelling;
    std::uint32_t first = UINT32_MAX;
    std::int64_t reads = 0;  // Calls aside.
    std::int64_t calls = 0;
    bool is_read = false;
    bool is_stored = false;
    bool is_read_first = false;  // Outside any function, and before any store: as in `n = n + 1`.
  };

  static Mentions* mentions_of(const Tree& tree, std::string_view name);
  std::vector<std::string> list(std::int64_t Mentions::*count) const;

  Runtime& runtime_;
  const Source& source_;
  Charge charge_;
  std::unordered_map<std::string, Mentions> names_;
};

/// Throws a Rejection if the host has made the name read-only.
void check_assignment(const Tree& tree, Position at, std::string_view name);

/// What a lowering calls where a unit assigns or defines a top-level name. It checks, and notes the store.
void note_assignment(const Tree& tree, Position at, std::string_view name);

}  // namespace xeval::core::names
