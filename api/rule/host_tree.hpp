// A host's tree as a rule sees it. Each of its lists and maps is a container of a language of its own, which
// asks the host's reader at each access. So a rule's language reads it by the rules of engine/interop/.

#pragma once

#include "api/engine_state.hpp"
#include "api/rule/conform.hpp"
#include "xeval/rule.hpp"

namespace xeval::api {

/// The value of a node, which is good until the innermost entry into the engine ends. `type` is null if
/// nothing is known, and the trail's name must last as long as the value.
core::Value lend_tree(detail::EngineState& state, const HostTree& tree, const language::DataType* type,
                      const Conformer& conform, const Trail& trail);

/// The value with a list or a record in place of each part of a tree, at any depth. Other containers are
/// changed in place.
core::Value copy_trees(core::Runtime& runtime, core::Value value);

/// For an interface to another language, which can copy a small input sooner than a rule could read it.
class InputCopier {
 public:
  /// The rule's input of this index in RuleData::slots, or unset to have it read from the tree.
  virtual core::Value copy(detail::EngineState& state, std::size_t slot) const = 0;

 protected:
  ~InputCopier() = default;
};

/// As Rule::evaluate_tree, for a node that is known to be a map. It puts an Error in `failure`.
Value evaluate_tree(const detail::RuleData& rule, const HostTree& map, const InputCopier& copier,
                    std::optional<Error>& failure);

}  // namespace xeval::api
