#include "api/rule/host_tree.hpp"

#include <fmt/core.h>

#include "api/host_language.hpp"
#include "api/marshal.hpp"
#include "engine/standard/values.hpp"
#include "engine/vm/native.hpp"

namespace xeval::api {
namespace {

using core::Leaf;
using detail::EngineState;
using language::DataType;

/// What all the nodes of one tree share.
struct LentTree : core::Payload {
  LentTree(const TreeReader& reader, const Conformer& conform, std::shared_ptr<detail::Loan> loan)
      : reader(reader), conform(conform), loan(std::move(loan)) {}

  const TreeReader& reader;
  Conformer conform;
  std::shared_ptr<detail::Loan> loan;
};

/// A list or a map of the host's.
struct Branch : core::Payload {
  Branch(const LentTree& tree, TreeReader::Node node, bool is_list, const DataType* type, const Trail& trail)
      : tree(tree), node(node), is_list(is_list), declared(type), trail(trail) {}

  void trace(core::Tracer& tracer) const { tracer.mark(&tree, outer, key); }

  const LentTree& tree;
  TreeReader::Node node;
  bool is_list;
  const DataType* declared;  ///< Null if nothing is known.
  Trail trail;

  // The trail points into these.
  const Branch* outer = nullptr;
  const core::String* key = nullptr;
};

struct BranchCursor : core::Payload {
  BranchCursor(const Branch& branch, const core::List* keys, std::size_t size)
      : branch(branch), keys(keys), size(size) {}

  void trace(core::Tracer& tracer) const { tracer.mark(&branch, keys); }

  const Branch& branch;
  const core::List* keys;  ///< Null for a list.
  std::size_t size;
  std::size_t position = 0;
};

class TreeLanguage final : public core::interop::InteropLanguage {
 public:
  explicit TreeLanguage(core::Runtime& runtime);

  core::Closure* compile(core::Vm& /*vm*/, const core::SourceUnit& /*unit*/) override {
    refuse_usage("a tree has no source text");
  }
  void print(core::Vm& /*vm*/, core::Value /*value*/) override {}
  void find_members(core::Value object, core::interop::Spellings& spellings) override;

  core::interop::Container container(const core::Class& klass) const override {
    using core::interop::Container;
    return &klass == list_class  ? Container::positional
           : &klass == map_class ? Container::keyed
                                 : Container::none;
  }

  core::Class* list_class = runtime().make_class("List", this);
  core::Class* map_class = runtime().make_class("Map", this);
  core::Class* cursor_class = runtime().make_class("Cursor", this);

 private:
  void trace_own(core::Tracer& tracer) const override { tracer.mark(list_class, map_class, cursor_class); }
};

/// A runtime gets the language when it is first lent a tree.
struct TreeLanguageLink : core::Roots {
  explicit TreeLanguageLink(core::Runtime& runtime)
      : Roots(runtime.heap), language(runtime.add_language<TreeLanguage>()) {}

  void trace(core::Tracer& /*tracer*/) const override {}

  TreeLanguage& language;
};

core::Value scalar_of(const HostTree& at, const DataType* type, const Conformer& conform,
                      const Trail& trail) {
  const core::Value value = Inward{EngineState::of(conform.runtime)}(at.reader.scalar(at.node));
  return type != nullptr ? conform(value, *type, trail) : value;
}

Branch* make_branch(TreeLanguage& home, const LentTree& tree, TreeReader::Node node, bool is_list,
                    const DataType* type, const Trail& trail) {
  if (type != nullptr && type->kind == DataType::Kind::any) type = nullptr;
  if (type != nullptr && type->kind != (is_list ? DataType::Kind::list : DataType::Kind::object))
    tree.conform.refuse(trail, *type, is_list ? "a list" : "an object");
  return home.runtime().heap.make<Branch>(is_list ? home.list_class : home.map_class, tree, node, is_list,
                                          type, trail);
}

/// The key is null for the item of a list.
core::Value child_of(const Branch& branch, TreeReader::Node node, const core::String* key,
                     std::size_t index) {
  const DataType* type = branch.declared == nullptr ? nullptr
                         : key != nullptr ? branch.tree.conform.member_of(*branch.declared, key->view())
                                          : branch.declared->item;
  const Trail trail{&branch.trail, key != nullptr ? key->view() : std::string_view(), index};
  const TreeReader::Kind kind = branch.tree.reader.kind(node);
  if (kind == TreeReader::Kind::scalar)
    return scalar_of({branch.tree.reader, node}, type, branch.tree.conform, trail);

  Branch* child = make_branch(static_cast<TreeLanguage&>(*branch.klass->home()), branch.tree, node,
                              kind == TreeReader::Kind::list, type, trail);
  child->outer = &branch;
  child->key = key;
  return child;
}

/// Runs code that calls the host's reader. A host function may have kept the branch beyond its evaluation.
template <class Action>
auto reading(const Branch& branch, const Action& action) {
  core::Runtime& runtime = branch.tree.conform.runtime;
  if (branch.tree.loan->is_over)
    throw core::Failure(core::errors::other,
                        runtime.string("this tree was lent for an evaluation that has ended"));
  try {
    return action(branch.tree.reader);
  } catch (...) {
    EngineState::of(runtime).throw_to_script();
  }
}

core::Value find_child(const Branch& branch, core::Value key, core::Value absent) {
  return reading(branch, [&](const TreeReader& reader) {
    if (!branch.is_list) {
      const auto* name = key.to<core::String>();
      const auto node = name != nullptr ? reader.member(branch.node, name->view()) : std::nullopt;
      return node ? child_of(branch, *node, name, 0) : absent;
    }
    if (!key.is_int()) return absent;
    const std::size_t size = reader.size(branch.node);
    const std::size_t index = static_cast<std::size_t>(key.as_int()) + (key.as_int() < 0 ? size : 0);
    return index < size ? child_of(branch, reader.item(branch.node, index), nullptr, index) : absent;
  });
}

core::Result get_child(Leaf& leaf, const Branch& branch, core::Value key) {
  const core::Value child = find_child(branch, key, core::Value::unset());
  if (!child.is_unset()) return child;
  if (!branch.is_list) return leaf.fail(core::errors::missing_key, key);
  return key.is_int() ? leaf.fail(core::errors::index_out_of_range, key) : leaf.wrong_type(key);
}

std::size_t count_children(const Branch& branch) {
  return reading(branch, [&](const TreeReader& reader) { return reader.size(branch.node); });
}

/// Null if the reader does not tell.
core::List* keys_of(const Branch& map) {
  core::Runtime& runtime = map.tree.conform.runtime;
  const auto names = reading(map, [&](const TreeReader& reader) { return reader.keys(map.node); });
  if (!names) return nullptr;
  core::List* keys = runtime.list(names->size());
  for (const std::string& name : *names) keys->push(runtime.heap, runtime.string(name));
  return keys;
}

const core::List* required_keys(const Branch& map) {
  if (const core::List* keys = keys_of(map)) return keys;
  const std::string message =
      fmt::format("the host's reader cannot list the members of {}", text_of(map.trail));
  throw core::Failure(core::errors::other, map.tree.conform.runtime.string(message));
}

core::Value walk_children(Leaf& leaf, const Branch& branch) {
  const core::List* keys = branch.is_list ? nullptr : required_keys(branch);
  return leaf.heap().make<BranchCursor>(leaf.language<TreeLanguage>().cursor_class, branch, keys,
                                        keys != nullptr ? keys->size() : count_children(branch));
}

/// Its children are still the tree's.
core::Value shallow_copy(core::Runtime& runtime, const Branch& branch) {
  if (branch.is_list) {
    const std::size_t size = count_children(branch);
    core::List* list = runtime.list(size);
    for (std::size_t i = 0; i < size; ++i) {
      runtime.work(1);
      list->push(runtime.heap, find_child(branch, core::Value::integer(static_cast<std::int64_t>(i)), {}));
    }
    return list;
  }
  core::Table* record = core::Table::make(runtime.heap, core::standard::record_class(runtime));
  for (const core::Value key : *required_keys(branch))
    record->set(runtime.heap, key, find_child(branch, key, {}));
  return record;
}

core::Result next_child(Leaf& leaf, BranchCursor& cursor, core::Value end) {
  if (cursor.position == cursor.size) return end;
  const std::size_t position = cursor.position++;
  if (cursor.keys == nullptr) {
    return reading(cursor.branch, [&](const TreeReader& reader) {
      return child_of(cursor.branch, reader.item(cursor.branch.node, position), nullptr, position);
    });
  }
  const core::Value key = (*cursor.keys)[position];
  const core::Result child = get_child(leaf, cursor.branch, key);
  return child.is_value() ? leaf.runtime().list(std::array{key, child.value()}) : child;
}

constexpr std::array list_methods = {
    core::method<get_child>(protocol::get_index),
    core::method<find_child>("<find>"),
    core::method<count_children>(protocol::size),
    core::method<walk_children>(protocol::iterate),
};
constexpr std::array member_methods = {core::method<get_child>(protocol::get_member)};
constexpr std::array cursor_methods = {core::method<next_child>(protocol::next)};

TreeLanguage::TreeLanguage(core::Runtime& runtime) : InteropLanguage(runtime, "host") {
  false_tags = core::tag_set(core::Tag::nil, core::Tag::no);
  list_class->add_methods(list_methods);
  map_class->add_methods(list_methods);
  map_class->add_methods(member_methods);
  cursor_class->add_methods(cursor_methods);
}

// Listing a map may cost much, so the very spelling is tried first.
void TreeLanguage::find_members(core::Value object, core::interop::Spellings& spellings) {
  const Branch* map = object.to<Branch>();
  if (map == nullptr || map->is_list) return;
  if (reading(*map, [&](const TreeReader& reader) { return reader.member(map->node, spellings.wanted()); }))
    return spellings.add(spellings.wanted());
  if (const core::List* keys = spellings.ignores_case() ? keys_of(*map) : nullptr) {
    for (const core::Value key : *keys) spellings.consider(key.as<core::String>().view());
  }
}

}  // namespace

core::Value copy_trees(core::Runtime& runtime, core::Value value) {
  if (const Branch* branch = value.to<Branch>()) value = shallow_copy(runtime, *branch);
  runtime.work(1);
  if (auto* list = value.to<core::List>()) {
    core::check_stack();
    for (core::Value& item : *list) item = copy_trees(runtime, item);
  } else if (const auto* table = value.to<core::Table>()) {
    core::check_stack();
    for (core::Table::Entry& entry : table->entries()) entry.value = copy_trees(runtime, entry.value);
  }
  return value;
}

core::Value lend_tree(EngineState& state, const HostTree& tree, const DataType* type,
                      const Conformer& conform, const Trail& trail) {
  const TreeReader::Kind kind = tree.reader.kind(tree.node);
  if (kind == TreeReader::Kind::scalar) return scalar_of(tree, type, conform, trail);

  core::Runtime& runtime = state.runtime;
  const LentTree& lent =
      *runtime.heap.make<LentTree>(runtime.classes.object, tree.reader, conform, state.loan());
  return make_branch(runtime.service<TreeLanguageLink>().language, lent, tree.node,
                     kind == TreeReader::Kind::list, type, trail);
}

}  // namespace xeval::api
