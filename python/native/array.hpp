// A view of an array that lies in someone else's memory, in Arrow's layout or NumPy's. Reading needs no GIL.

#pragma once

#include <cstring>

#include "engine/library/time/time.hpp"
#include "python/native/arrow.hpp"
#include "xeval/value.hpp"

namespace xeval::python {

struct Array {
  enum class Type : std::uint8_t {
    null,
    bit,   ///< Arrow's booleans.
    byte,  ///< NumPy's.
    integer,
    natural,
    real,
    decimal,
    instant,
    duration,
    text,
    text_view,
    list,
    fixed_list,
    map,
    record,
    dictionary,  ///< Its children are the indexes and the values.
    values,      ///< Python's objects, converted. A single one stands for every row.
    unreadable,  ///< `problem` says why. It is an error only when it is read.
  };

  /// An array of no items yet. The format is one of Arrow's, or "?" for NumPy's booleans.
  static Array of_format(std::string_view format, std::string name);
  static Array of_arrow(const ArrowSchema& schema, const ArrowArray& array);

  bool may_have_nulls() const {
    return validity != nullptr || mask != nullptr || type == Type::null || type == Type::dictionary ||
           type == Type::values;
  }
  bool is_null(std::size_t index) const;

  /// The item of a fixed width, or the offset at which an item of a text or a list starts.
  template <class T>
  T load(std::size_t index) const {
    T item;
    std::memcpy(&item, data + static_cast<std::ptrdiff_t>(offset + index) * stride, sizeof item);
    return item;
  }

  /// The indexes of a list's items in its child: the first, and the one after the last.
  std::pair<std::size_t, std::size_t> range(std::size_t index) const;

  /// Throws if it is unreadable.
  Value value(std::size_t index) const;

  Type type = Type::unreadable;
  std::string name;
  std::string problem;
  int width = 0;               ///< Of what `load` reads, in bytes.
  int scale = 0;               ///< A decimal's digits after the point, or the size of a fixed list.
  core::time::Nanos tick = 0;  ///< What a time counts.
  core::time::Zone zone;

  std::size_t length = 0;
  std::size_t offset = 0;
  const std::uint8_t* validity = nullptr;  ///< A bit for each item that is not null.
  const bool* mask = nullptr;              ///< True for each that is.
  const char* data = nullptr;
  std::ptrdiff_t stride = 0;
  const void* const* bytes = nullptr;  ///< The buffers of a text's characters.
  std::vector<Array> children;
  std::shared_ptr<const std::vector<Value>> values;
};

}  // namespace xeval::python
