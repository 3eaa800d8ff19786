// Making tensors, and changing their shape and element type. Every result is a new tensor.
//
// A cast takes any real number. To an integer type it cuts toward zero and then wraps, and inf or nan is
// errors::not_finite; to boolean it tests for zero; to a float type it rounds. Where the type is optional,
// giving none picks the widest `element_for` of the scalars and type of the tensors, or else boolean.

#pragma once

#include <limits>
#include <optional>

#include "engine/library/outcome.hpp"
#include "engine/library/tensor/tensor.hpp"

namespace xeval::core::tensor {

/// What a literal makes: scalars give one dimension, and tensors of one shape give one more than they have.
Outcome<Tensor*> stack(Runtime& runtime, Class* klass, Values parts);

/// One dimension, of the scalars and of all the elements of the tensors among `parts`, each cast.
Outcome<Tensor*> flatten(Runtime& runtime, Class* klass, Values parts, std::optional<Element> element = {});

/// One dimension, whose element i is the cast of `start + i * step`.
Tensor* progression(Runtime& runtime, Class* klass, Value start, Value step, std::size_t count,
                    std::optional<Element> element = {});

/// The code points of a string: int8 if it is ASCII, else int32.
Tensor* from_string(Runtime& runtime, Class* klass, const String& string);

/// The reverse. An element that is no code point is errors::bad_argument.
Outcome<String*> to_string(Runtime& runtime, const Tensor& tensor);

/// Stands for the one dimension that is worked out from the number of elements.
inline constexpr std::int64_t inferred = std::numeric_limits<std::int64_t>::min();

/// The number of elements of a shape, in which `inferred` is errors::bad_dimension. It refuses a shape that
/// would pass the memory limit, so ask it before gathering the elements.
Outcome<std::size_t> count_elements(Runtime& runtime, std::span<const std::int64_t> shape, Element element);

enum class Fill : std::uint8_t {
  none,        ///< The elements must fill the shape exactly.
  repeat_last  ///< The last element fills what is left.
};

/// The same elements in another shape.
Outcome<Tensor*> reshape(Runtime& runtime, const Tensor& tensor, std::span<const std::int64_t> shape,
                         Fill fill = Fill::none);

/// What the cast of a real number or of a tensor would throw, which is quicker to ask beforehand.
std::optional<Failure> uncastable(Runtime& runtime, Value value, Element element);

/// Casts each element. To the tensor's own type it is a copy.
Tensor* cast(Runtime& runtime, const Tensor& tensor, Element element);

/// The same, but an element that a store would refuse is errors::element_does_not_fit.
Outcome<Tensor*> convert(Runtime& runtime, const Tensor& tensor, Element element);

/// The cast of one real number, as an integer or a double.
Value cast_scalar(Runtime& runtime, Value scalar, Element element);

}  // namespace xeval::core::tensor
