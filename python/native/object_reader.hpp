// How a rule reads Python's dicts and lists in place.

#pragma once

#include "python/native/python.hpp"

namespace xeval::python {

/// A rule's paths as a tree, with each name ready as a str.
struct PathTree {
  static PathTree of(const std::vector<std::string>& paths);

  /// Null if there is no such member.
  const PathTree* find(std::string_view member) const;

  std::string name{};
  Ref key{};
  bool is_used_whole = false;
  std::vector<PathTree> members{};
};

/// It serves one evaluation, on a thread that has the GIL. A node is an object, and its place in the PathTree
/// if it has one.
class ObjectReader final : public TreeReader {
 public:
  ObjectReader() {}  // NOLINT(modernize-use-equals-default): that would clear `few_`.
  ObjectReader(const ObjectReader&) = delete;
  ObjectReader& operator=(const ObjectReader&) = delete;
  ~ObjectReader() override {
    for (PyObject* object : std::span(few_.data(), few_count_)) Py_DECREF(object);
  }

  static Node root(PyObject* dict, const PathTree& paths) {
    return {dict, reinterpret_cast<std::uintptr_t>(&paths)};
  }

  Kind kind(Node node) const override;
  std::optional<Node> member(Node map, std::string_view name) const override;
  Node item(Node list, std::size_t index) const override;
  std::size_t size(Node node) const override;
  Value scalar(Node node) const override;
  std::optional<std::vector<std::string>> keys(Node map) const override;

 private:
  Node hold(PyObject* object, const PathTree* place) const;

  // A host function may change the containers, so the nodes that the rule can keep are held.
  mutable std::array<PyObject*, 8> few_;
  mutable std::size_t few_count_ = 0;
  mutable std::vector<Ref> many_;
};

}  // namespace xeval::python
