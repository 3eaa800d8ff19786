// The results of a batch, in Arrow's layout. Arrow and NumPy take them as they lie.

#pragma once

#include "python/native/python.hpp"

#include <cstdlib>

namespace xeval::python {

/// Filling one needs no GIL.
struct ResultColumn {
  /// Its data is not initialised.
  ResultColumn(std::string format, std::size_t length, std::size_t bytes);

  template <class T>
  T* items() const {
    return static_cast<T*>(data.get());
  }
  void set_null(std::size_t row);

  std::string format;
  std::size_t length;
  std::size_t bytes;
  std::unique_ptr<void, void (*)(void*)> data{nullptr, std::free};
  std::size_t null_count = 0;
  std::vector<std::uint8_t> validity;  ///< Empty while there is no null.
  std::string characters;              ///< Of a column of texts, whose data is their offsets.
};

Ref new_column(ResultColumn column);

}  // namespace xeval::python
