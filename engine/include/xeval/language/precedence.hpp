// Operator precedence as data, and the grouping of a flat run of operands and operators by it.
//
// A grammar matches `operand { operator operand }` without caring how tightly each operator binds, so a
// long chain costs no C++ stack and the table may be filled at run time.

#pragma once

#include <algorithm>
#include <concepts>
#include <cstdint>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "xeval/language/position.hpp"

namespace xeval::syntax {

enum class Fixity : std::uint8_t { prefix, infix, postfix };
enum class Associativity : std::uint8_t { left, right, none };

/// One row of a precedence table. A language derives from it to add what the operator means.
struct Operator {
  std::string_view spelling;
  Fixity fixity = Fixity::infix;
  int precedence = 0;  ///< A higher one binds tighter.
  Associativity associativity = Associativity::left;
};

/// A view of a language's operators.
template <std::derived_from<Operator> Row>
class PrecedenceTable {
 public:
  constexpr explicit PrecedenceTable(std::span<const Row> rows) : rows_(rows) {}

  constexpr std::span<const Row> rows() const { return rows_; }

  constexpr const Row* find(Fixity fixity, std::string_view spelling) const {
    const auto row = std::find_if(rows_.begin(), rows_.end(), [&](const Row& candidate) {
      return candidate.fixity == fixity && candidate.spelling == spelling;
    });
    return row == rows_.end() ? nullptr : &*row;
  }

  /// The operator with the longest spelling that `text` starts with.
  constexpr const Row* longest_at(Fixity fixity, std::string_view text) const {
    const Row* best = nullptr;
    for (const Row& row : rows_) {
      if (row.fixity != fixity || !text.starts_with(row.spelling)) continue;
      if (best == nullptr || row.spelling.size() > best->spelling.size()) best = &row;
    }
    return best;
  }

 private:
  std::span<const Row> rows_;
};

/// Groups operands and operators that are given in source order, without recursion.
///
/// `Combine` makes an operand of an operator and its operands: `combine(row, position, operand)` for a
/// prefix or postfix one, and `combine(row, position, left, right)` for an infix one. A prefix operator
/// takes in every following operator of higher precedence than its own.
template <std::derived_from<Operator> Row, class Operand, class Combine>
class Grouper {
 public:
  explicit Grouper(Combine combine) : combine_(std::move(combine)) {}

  void operand(Operand value) { operands_.push_back(std::move(value)); }

  /// Returns false for an operator without associativity that follows another of its precedence.
  bool add(const Row& row, Position position) {
    bool is_allowed = true;
    while (row.fixity != Fixity::prefix && !pending_.empty() && binds_first(*pending_.back().row, row)) {
      const Row& earlier = *pending_.back().row;
      is_allowed &= row.associativity != Associativity::none || earlier.fixity != Fixity::infix ||
                    earlier.precedence != row.precedence;
      reduce();
    }
    pending_.push_back({&row, position});
    if (row.fixity == Fixity::postfix) reduce();
    return is_allowed;
  }

  /// How many operators are waiting for their right side. Each is a level of nesting.
  std::size_t depth() const { return pending_.size(); }

  Operand finish() {
    while (!pending_.empty()) reduce();
    return std::move(operands_.back());
  }

 private:
  struct Pending {
    const Row* row;
    Position position;
  };

  static bool binds_first(const Row& earlier, const Row& later) {
    if (earlier.precedence != later.precedence) return earlier.precedence > later.precedence;
    return earlier.fixity == Fixity::prefix || later.associativity != Associativity::right;
  }

  void reduce() {
    const auto [row, position] = pending_.back();
    pending_.pop_back();
    Operand last = std::move(operands_.back());
    if (row->fixity == Fixity::infix) {
      operands_.pop_back();
      operands_.back() = combine_(*row, position, std::move(operands_.back()), std::move(last));
    } else if constexpr (std::is_invocable_v<Combine&, const Row&, Position, Operand>) {
      operands_.back() = combine_(*row, position, std::move(last));
    }
  }

  Combine combine_;
  std::vector<Operand> operands_;
  std::vector<Pending> pending_;
};

}  // namespace xeval::syntax
