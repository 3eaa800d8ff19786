// Steps through the ways of choosing positions: combinations, permutations, and one from each of several
// sets. It holds no values, so it can be a member of any iterator; lists::pick gets the items.
//
//     Selection selection = Selection::combinations(runtime, items.size(), 2);
//     while (selection.next()) use(lists::pick(runtime, items, selection.positions()));

#pragma once

#include <span>

#include "engine/object/runtime.hpp"

namespace xeval::core {

class Selection {
 public:
  enum class Fastest : std::uint8_t { first, last };

  /// `count` strictly rising positions below `size`, in lexicographic order.
  static Selection combinations(Runtime& runtime, std::size_t size, std::size_t count);

  /// The same where each position has a bound of its own.
  static Selection combinations(Runtime& runtime, std::span<const std::size_t> sizes);

  /// `count` different positions below `size`, in lexicographic order.
  static Selection permutations(Runtime& runtime, std::size_t size, std::size_t count);

  /// One position below each size, turning like an odometer.
  static Selection product(Runtime& runtime, std::span<const std::size_t> sizes, Fastest fastest);

  /// Moves to the first choice, or to the next. Once there is none it stays false. There is exactly one way
  /// to choose nothing.
  bool next();

  /// Whether the last `next` gave true.
  bool has_choice() const { return state_ == State::running; }
  std::span<const std::size_t> positions() const { return {positions_.data(), count_}; }

  /// Goes back to before the first choice.
  void reset() { state_ = State::fresh; }

 private:
  enum class Kind : std::uint8_t { rising, distinct, first_fastest, last_fastest };
  enum class State : std::uint8_t { fresh, running, done };

  Selection(Runtime& runtime, Kind kind, std::size_t count);
  static Selection impossible(Runtime& runtime);

  bool start();
  bool step();
  bool step_rising();
  bool step_distinct();
  bool step_odometer();

  Runtime* runtime_;
  Kind kind_;
  State state_ = State::fresh;
  bool is_possible_ = true;
  std::size_t count_;
  CountedVector<std::size_t> bounds_;
  CountedVector<std::size_t> positions_;  // For permutations, the unused ones follow in rising order.
};

}  // namespace xeval::core
