// A tree of syntax that a grammar builds without actions (see rules.hpp), for a lowering to walk.
//
// A node is a kind, a stretch of the source and its children. All nodes lie in one array, so whatever
// repeats without brackets is one node with many children, and freeing the tree is one step.

#pragma once

#include <string_view>

#include "engine/object/counted.hpp"
#include "engine/text/source.hpp"

namespace xeval::core {

class SyntaxTree;

struct SyntaxRecord {
  std::uint32_t kind;
  std::uint32_t begin;
  std::uint32_t end;
  std::uint32_t first_child;
  std::uint32_t child_count;
};

/// A view of one node. `Kind` is the grammar's enumeration.
template <class Kind>
class Syntax {
 public:
  class Iterator {
   public:
    Iterator(const SyntaxTree* tree, const SyntaxRecord* record) : tree_(tree), record_(record) {}
    Syntax operator*() const { return {*tree_, *record_}; }
    void operator++() { ++record_; }
    friend bool operator==(const Iterator&, const Iterator&) = default;

   private:
    const SyntaxTree* tree_;
    const SyntaxRecord* record_;
  };

  Syntax(const SyntaxTree& tree, const SyntaxRecord& record) : tree_(&tree), record_(record) {}

  Kind kind() const { return static_cast<Kind>(record_.kind); }
  bool is(Kind other) const { return kind() == other; }
  Position position() const { return {record_.begin}; }
  std::string_view text() const;
  const SyntaxTree& tree() const { return *tree_; }

  std::size_t size() const { return record_.child_count; }
  bool empty() const { return size() == 0; }
  Syntax operator[](std::size_t index) const {
    assert(index < size());
    return {*tree_, children()[index]};
  }
  Syntax back() const { return (*this)[size() - 1]; }
  Iterator begin() const { return {tree_, children()}; }
  Iterator end() const { return {tree_, children() + size()}; }

  /// This node without its first `count` children.
  Syntax after(std::size_t count) const {
    assert(count <= size());
    Syntax rest = *this;
    rest.record_.first_child += static_cast<std::uint32_t>(count);
    rest.record_.child_count -= static_cast<std::uint32_t>(count);
    return rest;
  }

 private:
  const SyntaxRecord* children() const;

  const SyntaxTree* tree_;
  SyntaxRecord record_;
};

class SyntaxTree {
 public:
  SyntaxTree(Heap& heap, SourcePtr source) : source_(std::move(source)), finished_(heap), open_(heap) {}

  const SourcePtr& source() const { return source_; }

  /// The node that the whole parse made.
  template <class Kind>
  Syntax<Kind> root() const {
    return {*this, open_.back()};
  }

  /// How many nodes are waiting for a parent.
  std::size_t waiting() const { return open_.size(); }

  /// Makes a node whose children are the waiting nodes from number `first` on.
  void reduce(std::uint32_t kind, std::size_t first, std::uint32_t begin, std::uint32_t end);

  /// Drops the waiting nodes from number `first` on, when a rule backtracks.
  void discard(std::size_t first) {
    if (first < open_.size()) open_.resize(first);
  }

  const SyntaxRecord* records() const { return finished_.data(); }

 private:
  SourcePtr source_;
  CountedVector<SyntaxRecord> finished_;
  CountedVector<SyntaxRecord> open_;
};

template <class Kind>
std::string_view Syntax<Kind>::text() const {
  return tree_->source()->text().substr(record_.begin, record_.end - record_.begin);
}

template <class Kind>
const SyntaxRecord* Syntax<Kind>::children() const {
  return tree_->records() + record_.first_child;
}

}  // namespace xeval::core
