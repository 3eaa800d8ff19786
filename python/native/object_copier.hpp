// Copies the small inputs of a rule from Python's objects straight into the kernel's.
//
// A member that a rule reads through an ObjectReader costs as much as a whole lambda does. So of a dict this
// takes the members that the rule names, ahead of the run. It leaves to the reader every input that is large,
// lacks a member or holds anything but Python's plainest types.

#pragma once

#include "python/native/object_reader.hpp"

#include "api/rule/host_tree.hpp"

namespace xeval::python {

/// It serves one evaluation, on a thread that has the GIL.
class ObjectCopier final : public api::InputCopier {
 public:
  /// `inputs` has the paths of each slot of the rule, or null where there are none by that name.
  ObjectCopier(PyObject* dict, std::span<const PathTree* const> inputs) : dict_(dict), inputs_(inputs) {}

  core::Value copy(detail::EngineState& state, std::size_t slot) const override;

 private:
  PyObject* dict_;
  std::span<const PathTree* const> inputs_;
};

}  // namespace xeval::python
