// What a built-in is given: its arguments, and the means to read them by the dialect's rules.

#pragma once

#include "engine/library/number/functions.hpp"
#include "engine/vm/leaf.hpp"
#include "grammars/elam/library/builtin.hpp"
#include "grammars/elam/library/model.hpp"

namespace xeval::core::errors {
/// The operands are the value, and what was wanted as a string.
inline constexpr ErrorKind unwanted_operand{"expected {1}, found {0}", Cause::type_mismatch};

/// The operands are the message, and the values at fault.
inline constexpr ErrorKind mismatched_operand{"{0}", Cause::type_mismatch};

/// A failure that a null is to blame for, which a row of a table forgives. The operand is the message.
inline constexpr ErrorKind null_operand{"{0}", Cause::type_mismatch};
}  // namespace xeval::core::errors

namespace xeval::core::elam {

/// A built-in throws a Failure, to whose message the spelling or the name at fault is added afterwards.
class Call {
 public:
  Runtime& runtime() const { return caller.runtime(); }
  std::size_t count() const { return arguments.size(); }

  /// An argument, or its meaning if it is a cell.
  Value operator[](std::size_t index) const { return model.meaning_of(arguments[index]); }

  /// The value if it is a number, or the number that the dialect converts it to.
  Value as_number(Value value) const { return number::is_number(value) ? value : convert(value); }
  Value number(std::size_t index) const { return as_number((*this)[index]); }

  /// A whole number, or the nearest int64 to it.
  std::int64_t whole(std::size_t index) const;

  bool truth(std::size_t index) const;

  /// The same, whether or not the dialect's conditions are strict.
  bool strict_truth(std::size_t index) const;

  /// The first argument from `index` on that is no blank cell, or else the count.
  std::size_t next_filled(std::size_t index) const {
    while (index < count() && is_blank_cell(arguments[index])) ++index;
    return index;
  }

  /// Whether the value is a list or a dictionary, of whatever language.
  bool is_container(Value value) const;

  /// The argument, or its spelling if it is a cell. It refuses a container, whose printed form is no text to
  /// compute with.
  Value scalar(std::size_t index) const;

  /// The text of such an argument, as a String. This may run a script.
  Handle text(std::size_t index) const;
  TextWriter writer() const { return {caller.vm(), caller.language(), model}; }

  /// What the dialect answers to a comparison of any two of its values. This may run a script.
  bool compare(Primitive comparison, Value left, Value right) const;

  /// Whether the value is another language's object, which answers operators by itself.
  bool is_foreign(Value value) const;

  /// Sends an operator's message to such an object. This runs a script.
  Value ask(std::string_view message, Value object, std::optional<Value> operand = {}) const;

  [[noreturn]] void refuse(Value value, std::string_view wanted) const;

  Caller& caller;
  const Model& model;
  const Builtin& builtin;
  const number::RealFunction* real_function;
  Values arguments;  ///< The VM keeps them alive.

 private:
  Value convert(Value value) const;
};

/// A value for a message: `the string "x"`, `the number 2.5`, `null`.
std::string operand_text(Runtime& runtime, Value value);

}  // namespace xeval::core::elam
