// The names that are in scope at a point of a lowering, each with what its language knows about it.
//
// A name remembers the one that it hides, so finding it takes constant time however deep the scopes are.

#pragma once

#include <span>
#include <string_view>
#include <unordered_map>
#include <utility>

#include "engine/object/counted.hpp"

namespace xeval::core {

/// It only borrows the text of its names.
template <class Local>
class NameStack {
 public:
  /// A scope that is open for as long as this exists.
  class Level {
   public:
    explicit Level(NameStack& names) : names_(names), outer_(names.open()) {}
    Level(const Level&) = delete;
    Level& operator=(const Level&) = delete;
    ~Level() { names_.close(outer_); }

   private:
    NameStack& names_;
    std::size_t outer_;
  };

  explicit NameStack(Heap& heap) : entries_(heap) {}

  /// Starts a scope. Returns what to give `close` at its end.
  std::size_t open() { return std::exchange(first_innermost_, entries_.size()); }

  void close(std::size_t outer) {
    for (; entries_.size() > first_innermost_; entries_.pop_back()) {
      latest_.find(entries_.back().name)->second = entries_.back().hidden;
    }
    first_innermost_ = outer;
  }

  /// Hides all the names so far. Returns what to give `unhide`.
  std::size_t hide() { return std::exchange(first_visible_, entries_.size()); }
  void unhide(std::size_t earlier) { first_visible_ = earlier; }

  /// Adds a name to the innermost scope.
  void add(std::string_view name, const Local& local) {
    std::size_t& latest = latest_.try_emplace(name, nowhere).first->second;
    entries_.push_back({name, local, latest});
    latest = entries_.size() - 1;
  }

  /// The innermost one that is visible, or null. It stays where it is until the next name is added.
  const Local* find(std::string_view name) const { return find_from(first_visible_, name); }

  bool is_in_innermost(std::string_view name) const { return find_from(first_innermost_, name) != nullptr; }

  void suggest(auto& suggestion) const {
    for (const Entry& entry : std::span(entries_).subspan(first_visible_)) suggestion.consider(entry.name);
  }

 private:
  static constexpr std::size_t nowhere = SIZE_MAX;

  struct Entry {
    std::string_view name;
    Local local;
    std::size_t hidden;  // The entry of the same name that this one hides.
  };

  const Local* find_from(std::size_t first, std::string_view name) const {
    const auto known = latest_.find(name);
    if (known == latest_.end() || known->second == nowhere || known->second < first) return nullptr;
    return &entries_[known->second].local;
  }

  CountedVector<Entry> entries_;
  std::unordered_map<std::string_view, std::size_t> latest_;
  std::size_t first_innermost_ = 0;
  std::size_t first_visible_ = 0;
};

}  // namespace xeval::core
