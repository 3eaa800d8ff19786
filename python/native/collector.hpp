// Gathers a rule's results, row by row, and then gives them the one Arrow type that holds them all.

#pragma once

#include "python/native/column.hpp"

#include "engine/library/time/time.hpp"

namespace xeval::python {

/// It needs no GIL.
class Collector {
 public:
  /// `declared` is what the rule must give. It is the column's type even if every row is null.
  Collector(std::size_t rows, std::optional<Value::Kind> declared);

  /// Throws an Error if no column holds both this value and the earlier ones.
  void add(const Value& value);

  /// Throws a RowError for a row that does not fit the column's type.
  ResultColumn finish() const;

 private:
  // Of two numbers, the later here is the type for both.
  enum class Type : std::uint8_t { null, boolean, text, instant, duration, integer, decimal, real };

  void push(Type type, std::int64_t word);
  void push_text(Type type, std::string_view text);
  void push_time(const Value& value);
  std::string_view text_at(std::size_t row) const;
  double real_at(std::size_t row) const;

  template <class T, class Read>
  ResultColumn fill(std::string format, const Read& read) const;
  ResultColumn booleans() const;
  ResultColumn texts() const;
  ResultColumn decimals() const;
  ResultColumn times() const;

  bool wants_integers_;
  Type type_ = Type::null;
  std::vector<Type> types_;

  // For a text or a decimal, the word is an index into `ends_`. For a time it counts microseconds.
  std::vector<std::int64_t> words_;
  std::string characters_;
  std::vector<std::size_t> ends_{0};
  std::vector<std::int16_t> nanoseconds_;                      // Empty while no time has any.
  core::time::Zone::Form form_ = core::time::Zone::Form::day;  // The one that holds every instant.
};

}  // namespace xeval::python
