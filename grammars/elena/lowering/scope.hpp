// The local variables and parameters that are in scope. Finding one takes constant time.

#pragma once

#include <unordered_map>
#include <vector>

#include "engine/text/diagnostic.hpp"
#include "engine/tree/tree.hpp"

namespace xeval::core::elena {

struct Local {
  Variable variable;
  Value zero{};           ///< Nil, or zero of the one type of number that it holds.
  unsigned closures = 0;  ///< How many closures lie around its declaration, inlined ones too.
  unsigned objects = 0;   ///< Likewise for nested objects.
  bool is_open_list = false;
};

class Scope {
 public:
  /// The names that are declared while this exists go out of scope with it.
  class Level {
   public:
    explicit Level(Scope& scope)
        : scope_(scope), outer_start_(std::exchange(scope.start_, scope.entries_.size())) {}
    Level(const Level&) = delete;
    Level& operator=(const Level&) = delete;
    ~Level() {
      while (scope_.entries_.size() > scope_.start_) scope_.drop_last();
      scope_.start_ = outer_start_;
    }

   private:
    Scope& scope_;
    std::size_t outer_start_;
  };

  explicit Scope(Heap& heap) : entries_(heap) {}

  /// Returns false if the innermost level has the name already.
  bool add(std::string_view name, const Local& local) {
    std::size_t& innermost = innermost_.try_emplace(name, none).first->second;
    if (innermost != none && innermost >= start_) return false;
    entries_.push_back({name, local, innermost});
    innermost = entries_.size() - 1;
    return true;
  }

  /// It stays where it is until the next name is added.
  const Local* find(std::string_view name) const {
    const auto known = innermost_.find(name);
    return known == innermost_.end() || known->second == none ? nullptr : &entries_[known->second].local;
  }

  void suggest(Suggestion& suggestion) const {
    for (const Entry& entry : entries_) suggestion.consider(entry.name);
  }

 private:
  static constexpr std::size_t none = SIZE_MAX;

  struct Entry {
    std::string_view name;
    Local local;
    std::size_t hidden;  // The entry of the same name that this one hides.
  };

  void drop_last() {
    innermost_.find(entries_.back().name)->second = entries_.back().hidden;
    entries_.pop_back();
  }

  CountedVector<Entry> entries_;
  std::unordered_map<std::string_view, std::size_t> innermost_;
  std::size_t start_ = 0;
};

}  // namespace xeval::core::elena
