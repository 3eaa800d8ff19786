// Reading and writing parts of a tensor.

#pragma once

#include "engine/library/outcome.hpp"
#include "engine/library/tensor/tensor.hpp"

namespace xeval::core::tensor {

/// What is taken of one dimension. Positions start at 0, and negative ones count from the end.
struct Index {
  enum class Form : std::uint8_t { single, slice, rest };

  /// One position, which drops the dimension. Out of bounds it is errors::index_out_of_range.
  static Index at(std::int64_t position) { return {Form::single, position}; }

  /// The positions from `start` up to but not including `stop`. Both are clamped to the dimension, as
  /// Python's are. The step must not be zero.
  static Index slice(std::int64_t start, std::int64_t stop, std::int64_t step = 1) {
    return {Form::slice, start, stop, step};
  }

  /// As many whole dimensions as the other indexes leave. It may be used once.
  static Index rest() { return {Form::rest}; }

  Form form;
  std::int64_t start = 0;
  std::int64_t stop = 0;
  std::int64_t step = 1;
};

/// A scalar if every dimension is dropped, else a copy. Dimensions after the last index are whole.
Outcome<Value> get(Runtime& runtime, const Tensor& tensor, std::span<const Index> indexes);

/// Stores a scalar, or a tensor that broadcasts to the part. All of it must `fit`, or nothing is stored.
/// Gives the value.
Outcome<Value> set(Runtime& runtime, Tensor& tensor, std::span<const Index> indexes, Value value);

}  // namespace xeval::core::tensor
