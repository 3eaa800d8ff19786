// The syntax that a grammar builds without actions (see rules.hpp), for a lowering to walk.
//
// A node is a kind, a stretch of the source and its children. Whatever repeats without brackets is one node
// with many children. What is in `detail` serves the templates here, and may change.

#pragma once

#include <cassert>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "xeval/language/position.hpp"

namespace xeval::syntax {
namespace detail {

struct Record {
  std::uint32_t kind;
  std::uint32_t begin;
  std::uint32_t end;
  std::uint32_t first_child;
  std::uint32_t child_count;
};

/// As much of the engine's store of nodes as must be inline for a parse to be fast.
class Store {
 public:
  Store(const Store&) = delete;
  Store& operator=(const Store&) = delete;

  std::string_view text() const { return text_; }

  /// How many nodes are waiting for a parent.
  std::size_t waiting() const { return waiting_; }

  /// Makes a node whose children are the waiting nodes from number `first` on.
  void reduce(std::uint32_t kind, std::size_t first, std::uint32_t begin, std::uint32_t end);

  /// Drops the waiting nodes from number `first` on, when a rule backtracks.
  void discard(std::size_t first) {
    if (first < waiting_) waiting_ = first;
  }

  /// The node that the whole parse made.
  const Record& last() const;

  const Record* children(const Record& parent) const {
    if (watches_stack_) check_stack(parent);
    return children_ + parent.first_child;
  }

 protected:
  explicit Store(std::string_view text) : text_(text) {}
  ~Store() = default;

  bool watches_stack_ = false;

 private:
  void check_stack(const Record& parent) const;

  std::string_view text_;
  const Record* children_ = nullptr;
  std::size_t waiting_ = 0;
};

}  // namespace detail

/// A view of one node, which is valid while its unit is being lowered. `Kind` is the grammar's enumeration.
template <class Kind>
class Syntax {
 public:
  class Iterator {
   public:
    Iterator(const detail::Store* store, const detail::Record* record) : store_(store), record_(record) {}
    Syntax operator*() const { return {*store_, *record_}; }
    void operator++() { ++record_; }
    friend bool operator==(const Iterator&, const Iterator&) = default;

   private:
    const detail::Store* store_;
    const detail::Record* record_;
  };

  Syntax(const detail::Store& store, const detail::Record& record) : store_(&store), record_(record) {}

  Kind kind() const { return static_cast<Kind>(record_.kind); }
  bool is(Kind other) const { return kind() == other; }
  Position position() const { return {record_.begin}; }
  std::string_view text() const { return store_->text().substr(record_.begin, record_.end - record_.begin); }

  std::size_t size() const { return record_.child_count; }
  bool empty() const { return size() == 0; }
  Syntax operator[](std::size_t index) const {
    assert(index < size());
    return {*store_, store_->children(record_)[index]};
  }
  Syntax back() const { return (*this)[size() - 1]; }
  Iterator begin() const { return {store_, store_->children(record_)}; }
  Iterator end() const { return {store_, store_->children(record_) + size()}; }

  /// This node without its first `count` children.
  Syntax after(std::size_t count) const {
    assert(count <= size());
    Syntax rest = *this;
    rest.record_.first_child += static_cast<std::uint32_t>(count);
    rest.record_.child_count -= static_cast<std::uint32_t>(count);
    return rest;
  }

  friend const detail::Store& store_of(const Syntax& syntax) { return *syntax.store_; }

 private:
  const detail::Store* store_;
  detail::Record record_;
};

/// The state of one parse: the nodes so far, the depth of nesting, and how errors are reported.
class ParseState {
 public:
  explicit ParseState(detail::Store& tree) : tree(tree) {}

  Position position_of(const char* at) const { return {static_cast<std::uint32_t>(at - tree.text().data())}; }

  [[noreturn]] void reject(const char* at, std::string message) const;

  /// Rejects with "expected WHAT, found ...".
  [[noreturn]] void expected(const char* at, std::string_view what) const;

  /// The same for a closing bracket, saying also where its partner is.
  [[noreturn]] void unclosed(const char* at, std::string_view what, const char* opened) const;

  /// Rejects what opens here and that the text ends in. A prompt then asks for another line.
  [[noreturn]] void unfinished(const char* opened, std::string message) const;

  /// Throws again the exception that is being handled, with this position if it is a limit that has none.
  [[noreturn]] void rethrow(const char* at) const;

  /// Counts one level of nesting for as long as it exists. Too many are a limit.
  class Level {
   public:
    Level(ParseState& state, const char* at);
    Level(const Level&) = delete;
    Level& operator=(const Level&) = delete;
    ~Level() { --state_.depth_; }

   private:
    ParseState& state_;
  };

  detail::Store& tree;

 private:
  std::size_t depth_ = 0;
};

}  // namespace xeval::syntax
