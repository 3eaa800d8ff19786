// The three structs of Arrow's C data interface, whose layout its specification fixes.

#pragma once

#include <cstdint>

namespace xeval::python {

struct ArrowSchema {
  static constexpr std::int64_t is_nullable = 2;

  const char* format;
  const char* name;
  const char* metadata;
  std::int64_t flags;
  std::int64_t n_children;
  ArrowSchema** children;
  ArrowSchema* dictionary;
  void (*release)(ArrowSchema*);  ///< Null once it is released.
  void* private_data;
};

struct ArrowArray {
  std::int64_t length;
  std::int64_t null_count;  ///< Or -1 if they were not counted.
  std::int64_t offset;
  std::int64_t n_buffers;
  std::int64_t n_children;
  const void** buffers;
  ArrowArray** children;
  ArrowArray* dictionary;
  void (*release)(ArrowArray*);
  void* private_data;
};

struct ArrowArrayStream {
  int (*get_schema)(ArrowArrayStream*, ArrowSchema* out);
  int (*get_next)(ArrowArrayStream*, ArrowArray* out);  ///< At the end it gives a released array.
  const char* (*get_last_error)(ArrowArrayStream*);
  void (*release)(ArrowArrayStream*);
  void* private_data;
};

/// Releases and frees any of them.
struct ArrowDeleter {
  template <class T>
  void operator()(T* item) const {
    if (item->release != nullptr) item->release(item);
    delete item;
  }
};

}  // namespace xeval::python
