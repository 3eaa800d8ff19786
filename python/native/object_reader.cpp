#include "python/native/object_reader.hpp"

#include <algorithm>

#include "python/native/values.hpp"

namespace xeval::python {
namespace {

PyObject* object_at(TreeReader::Node node) { return static_cast<PyObject*>(const_cast<void*>(node.address)); }
const PathTree* place_of(TreeReader::Node node) { return reinterpret_cast<const PathTree*>(node.tag); }

bool has_only_names(PyObject* dict) {
  PyObject* key = nullptr;
  for (Py_ssize_t position = 0; PyDict_Next(dict, &position, &key, nullptr) != 0;) {
    if (!PyUnicode_CheckExact(key)) return false;
  }
  return true;
}

void add_path(PathTree& tree, std::string_view path) {
  const std::string name(path.substr(0, path.find('.')));
  auto member = std::ranges::find(tree.members, name, &PathTree::name);
  if (member == tree.members.end())
    member = tree.members.insert(member, {name, Ref(PyUnicode_InternFromString(name.c_str()))});
  if (name.size() == path.size()) {
    member->is_used_whole = true;
  } else {
    add_path(*member, path.substr(name.size() + 1));
  }
}

}  // namespace

PathTree PathTree::of(const std::vector<std::string>& paths) {
  constexpr std::ptrdiff_t most_dots = 32;  // A longer path is read without help.
  PathTree tree;
  for (const std::string& path : paths) {
    const bool is_long = std::ranges::count(path, '.') > most_dots;
    add_path(tree, std::string_view(path).substr(0, is_long ? path.find('.') : path.size()));
  }
  return tree;
}

const PathTree* PathTree::find(std::string_view member) const {
  const auto found = std::ranges::find(members, member, &PathTree::name);
  return found != members.end() ? &*found : nullptr;
}

// A tree's map has names for keys. So a dict with other keys is copied, unless the rule only takes members of
// it.
TreeReader::Kind ObjectReader::kind(Node node) const {
  PyObject* object = object_at(node);
  if (PyDict_CheckExact(object)) {
    const PathTree* place = place_of(node);
    return (place != nullptr && !place->is_used_whole) || has_only_names(object) ? Kind::map : Kind::scalar;
  }
  return PyList_CheckExact(object) || PyTuple_CheckExact(object) ? Kind::list : Kind::scalar;
}

std::optional<TreeReader::Node> ObjectReader::member(Node map, std::string_view name) const {
  return for_the_library([&]() -> std::optional<Node> {
    const PathTree* known = place_of(map) != nullptr ? place_of(map)->find(name) : nullptr;
    PyObject* object =
        PyDict_GetItemWithError(object_at(map), known != nullptr ? *known->key : *new_text(name));
    if (object != nullptr) return hold(object, known);
    if (PyErr_Occurred() != nullptr) throw Raised();
    return {};
  });
}

TreeReader::Node ObjectReader::item(Node list, std::size_t index) const {
  return for_the_library([&] {
    return hold(*Ref(PySequence_GetItem(object_at(list), static_cast<Py_ssize_t>(index))), nullptr);
  });
}

std::size_t ObjectReader::size(Node node) const { return PyObject_Size(object_at(node)); }

Value ObjectReader::scalar(Node node) const {
  return for_the_library([&] { return to_value(object_at(node)); });
}

std::optional<std::vector<std::string>> ObjectReader::keys(Node map) const {
  return for_the_library([&] {
    std::vector<std::string> names;
    PyObject* key = nullptr;
    for (Py_ssize_t position = 0; PyDict_Next(object_at(map), &position, &key, nullptr) != 0;) {
      if (PyUnicode_Check(key)) names.emplace_back(text_in(key));
    }
    return names;
  });
}

// A number or a text is converted before any Python code can run.
TreeReader::Node ObjectReader::hold(PyObject* object, const PathTree* place) const {
  if (!PyLong_CheckExact(object) && !PyFloat_CheckExact(object) && !PyUnicode_CheckExact(object)) {
    if (few_count_ < few_.size()) {
      few_[few_count_++] = Py_NewRef(object);
    } else {
      many_.push_back(Ref::to(object));
    }
  }
  return {object, reinterpret_cast<std::uintptr_t>(place)};
}

}  // namespace xeval::python
