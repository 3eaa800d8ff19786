// Escape analysis, and the scalar replacement of the objects that do not escape.
//
// An object escapes if anything but a load, a store or a snapshot uses it. One that does not is never made:
// its fields become nodes, and each snapshot that holds it says how an exit can make it after all.

#include <algorithm>
#include <map>

#include "engine/jit/passes.hpp"

namespace xeval::core::jit {
namespace {

class Replacement {
 public:
  explicit Replacement(Graph& graph) : graph_(graph) {}

  bool run() {
    each_node([&](Ref ref) { note_uses(ref); });
    spread_escapes();
    if (std::ranges::all_of(objects_, [](const auto& entry) { return entry.second.escapes; })) return false;

    at_end_.resize(graph_.blocks.size());
    for (const BlockId id : graph_.order) rewrite(id);
    for (const auto& [phi, variable] : loop_phis_) {
      const std::vector<BlockId>& from = graph_.blocks[graph_[phi].block].predecessors;
      for (std::size_t i = 1; i < from.size(); ++i) graph_.inputs(phi).push_back(at_end_[from[i]][variable]);
    }
    for (const BlockId id : graph_.order)
      std::erase_if(graph_.blocks[id].nodes, [&](Ref ref) { return is_virtual(graph_[ref].op); });
    graph_.sweep();
    return true;
  }

 private:
  static constexpr std::size_t no_variable = SIZE_MAX;

  struct Field {
    std::uint8_t width = 0;
    bool is_initialised = false;
    bool is_loaded = false;
    bool is_stored_later = false;  // In a block other than the allocation's, so that it may need phis.
    bool holds_words = false;      // Other than constants.
    bool holds_reals = false;
    std::vector<Ref> objects;  // Those that are stored in it.
    std::size_t variable = no_variable;
    Ref value = 0;  // If it is no variable.

    Type type() const { return holds_reals && !holds_words ? Type::real : Type::word; }
  };

  struct Candidate {
    bool escapes = false;
    std::map<std::int64_t, Field> fields;
  };

  template <class Visit>
  void each_node(const Visit& visit) {
    for (const BlockId id : graph_.order) {
      for (const Ref ref : graph_.blocks[id].nodes) visit(ref);
    }
  }

  /// The allocation that it is or points into, or none.
  Ref object_of(Ref ref) const {
    const Node& node = graph_[ref];
    if (node.op == Op::add && graph_.is_constant(node.b)) ref = node.a;
    return graph_[ref].op == Op::allocate ? ref : 0;
  }

  void escape(Ref ref) {
    if (const Ref object = object_of(ref)) objects_[object].escapes = true;
  }

  void note_uses(Ref ref) {
    const Node& node = graph_[ref];
    if (node.op == Op::jump) {
      for (const Ref phi : graph_.blocks[graph_.blocks[node.block].successors[0]].phis) {
        for (const Ref input : graph_.inputs(phi)) escape(input);
      }
    }
    if (object_of(ref) != 0) return;
    if (node.width == 0 || graph_[node.a].op != Op::allocate) {
      for (const Ref operand : {node.a, node.b, node.c}) escape(operand);
      return;
    }

    Field& field = objects_[node.a].fields[node.k];
    if (node.op == Op::load) {
      field.is_loaded = true;
      return;
    }
    field.width = node.width;
    field.is_initialised |= node.is_initial;
    field.is_stored_later |= node.block != graph_[node.a].block;
    if (!graph_.is_constant(node.b))
      (graph_[node.b].type == Type::real ? field.holds_reals : field.holds_words) = true;
    if (const Ref object = object_of(node.b)) field.objects.push_back(object);
  }

  // An object may lie in a field of another only if it is always certain which one does.
  void spread_escapes() {
    constexpr std::size_t most_variables = 128;
    for (auto& [ref, object] : objects_) {
      for (auto& [offset, field] : object.fields) {
        if (field.is_stored_later && !object.escapes) {
          field.variable = variables_.size();
          variables_.push_back(field.type());
        }
        object.escapes |=
            !field.is_initialised || (field.is_stored_later && variables_.size() > most_variables);
        if (field.is_stored_later || field.is_loaded) {
          for (const Ref held : field.objects) escape(held);
        }
      }
    }
    std::vector<Ref> waiting;
    for (const auto& [ref, object] : objects_) {
      if (object.escapes) waiting.push_back(ref);
    }
    while (!waiting.empty()) {
      const Candidate& holder = objects_[waiting.back()];
      waiting.pop_back();
      for (const auto& [offset, field] : holder.fields) {
        for (const Ref held : field.objects) {
          if (!std::exchange(objects_[held].escapes, true)) waiting.push_back(held);
        }
      }
    }
  }

  Ref& value_of(Field& field, BlockId block) {
    return field.variable != no_variable ? at_end_[block][field.variable] : field.value;
  }

  void merge_variables(BlockId id) {
    const std::vector<BlockId>& from = graph_.blocks[id].predecessors;
    std::vector<Ref>& values = at_end_[id] = id != 0 ? at_end_[from[0]] : std::vector<Ref>(variables_.size());
    for (std::size_t variable = 0; from.size() > 1 && variable < values.size(); ++variable) {
      Ref& value = values[variable];
      if (value == 0) continue;
      if (graph_.is_header(id)) {
        value = graph_.add_phi(id, variables_[variable], {value});
        loop_phis_.emplace_back(value, variable);
        continue;
      }
      std::vector<Ref> inputs;
      inputs.reserve(from.size());
      for (const BlockId other : from) inputs.push_back(at_end_[other][variable]);
      if (std::ranges::count(inputs, 0) > 0) {
        value = 0;
      } else if (std::ranges::count(inputs, value) != std::ssize(inputs)) {
        value = graph_.add_phi(id, variables_[variable], std::move(inputs));
      }
    }
  }

  // The node becomes a cast, which folding removes if the types are the same.
  void make_cast(Ref ref, Type type, Ref value) {
    graph_[ref] = {.op = type == Type::real ? Op::as_real : Op::as_word,
                   .type = type,
                   .a = value,
                   .block = graph_[ref].block};
  }

  void rewrite(BlockId id) {
    merge_variables(id);
    for (const Ref ref : graph_.blocks[id].nodes) {
      Node& node = graph_[ref];
      if (node.op == Op::allocate && !objects_[ref].escapes) {
        node.op = Op::virtual_object;
        node.snapshot = 0;
      } else if (graph_[node.a].op != Op::virtual_object) {
        if (node.snapshot != 0) describe_objects(node);
      } else if (node.op == Op::add) {
        node = {.op = Op::virtual_part, .type = Type::word, .a = node.a, .k = graph_[node.b].k};
      } else if (node.op == Op::load) {
        make_cast(ref, node.type, value_of(objects_[node.a].fields[node.k], id));
      } else if (Field& field = objects_[node.a].fields[node.k]; field.variable != no_variable) {
        make_cast(value_of(field, id) = ref, field.type(), node.b);
      } else {
        field.value = node.b;
        graph_.replace(ref, 0);
      }
    }
  }

  // Gives the node a snapshot of its own, with the fields that each virtual object has just now.
  void describe_objects(Node& node) {
    const auto holds_virtual = [&](const Snapshot::Entry& entry) {
      return is_virtual(graph_[entry.value].op);
    };
    if (std::ranges::none_of(graph_.snapshots[node.snapshot].entries, holds_virtual)) return;
    std::vector<Snapshot::Entry>& entries =
        graph_.snapshots.emplace_back(graph_.snapshots[node.snapshot]).entries;
    node.snapshot = static_cast<std::uint32_t>(graph_.snapshots.size() - 1);

    std::vector<Ref> described;
    for (std::size_t i = 0; i < entries.size(); ++i) {
      const Ref object = entries[i].value;
      if (graph_[object].op != Op::virtual_object || std::ranges::count(described, object) > 0) continue;
      described.push_back(object);
      entries.push_back({Place::object, 0, static_cast<std::int32_t>(graph_[object].k), object, object});
      for (auto& [offset, field] : objects_[object].fields) {
        // The object is complete before any snapshot holds it, so a field has a value.
        entries.push_back({Place::field, field.width, static_cast<std::int32_t>(offset),
                           value_of(field, node.block), object});
      }
    }
    entries.shrink_to_fit();
    constexpr std::size_t most_entries = 200'000;
    if ((entry_count_ += entries.size()) > most_entries) throw TooLarge();
  }

  Graph& graph_;
  std::map<Ref, Candidate> objects_;
  std::vector<Type> variables_;  // The fields that may need phis.
  std::vector<std::vector<Ref>>
      at_end_;  // By block, then by variable. None where the object is not yet made.
  std::vector<std::pair<Ref, std::size_t>> loop_phis_;
  std::size_t entry_count_ = 0;
};

}  // namespace

bool replace_objects(Graph& graph) { return Replacement(graph).run(); }

}  // namespace xeval::core::jit
