// The host's functions, types and values in the form that a description holds them in.

#pragma once

#include "api/dialect/description.hpp"

namespace xeval::api {

/// What a parameter takes, as a row of an operator says it.
struct OperandType {
  core::elam::Types types;
  core::elam::HostTypePtr objects;  ///< Null unless it takes some objects and not all.
};

OperandType operand_type(const detail::Parameter& parameter);

/// The objects that a parameter takes.
core::elam::HostTypePtr host_type(const detail::Parameter& parameter);

/// The name is for messages.
core::elam::HostFunctionPtr host_function(std::string_view name, const detail::Function& function);

core::elam::MakeValue host_value(const Value& value);

}  // namespace xeval::api
