// Makes a rule's inputs the types that its schema states, so that what the check has relied on holds in the
// run.

#pragma once

#include "engine/object/runtime.hpp"
#include "xeval/language/contract.hpp"

namespace xeval::api {

/// The way from an input to a value inside it, for messages.
struct Trail {
  const Trail* outer;     ///< Null for the input itself.
  std::string_view name;  ///< Of the input or the member. It has no data for the item of a list.
  std::size_t index = 0;
};

/// Each function throws a Failure for a value of another type. Null is of every type.
struct Conformer {
  /// Changes lists and tables in place, so they must be the evaluation's own.
  core::Value operator()(core::Value value, const language::DataType& type, const Trail& trail) const;

  [[noreturn]] void refuse(const Trail& trail, const language::DataType& type, std::string_view found) const;

  /// Null if the object has no such member, or nothing is known of it.
  const language::DataType* member_of(const language::DataType& object, std::string_view name) const;

  core::Runtime& runtime;
  bool makes_doubles;  ///< Else a `number` is any number, since the language mixes them freely.
  bool folds_case;
};

/// "user.roles[2]".
std::string text_of(const Trail& trail);

}  // namespace xeval::api
