// Counting host objects against the memory limit by their class's size function.

#pragma once

#include <functional>
#include <memory>
#include <unordered_map>

#include "engine/object/heap.hpp"

namespace xeval::api {

class ObjectSize;

/// The objects of one class that scripts keep alive. Each counts once, however often it has entered a script.
struct ObjectSizes {
  std::function<std::size_t(const void* object)> measure;
  std::unordered_map<const void*, ObjectSize*> by_address{};
};

/// Charges the heap for one object, for as long as it exists.
class ObjectSize : public std::enable_shared_from_this<ObjectSize> {
 public:
  /// Finds or makes the object's, and updates it.
  static std::shared_ptr<ObjectSize> of(const void* object, const std::shared_ptr<ObjectSizes>& sizes,
                                        core::Heap& heap);

  ObjectSize(const void* object, std::shared_ptr<ObjectSizes> sizes, core::Heap& heap)
      : object_(object), sizes_(std::move(sizes)), heap_(heap) {}
  ObjectSize(const ObjectSize&) = delete;
  ObjectSize& operator=(const ObjectSize&) = delete;
  ~ObjectSize();

  /// Measures the object again. Throws MemoryRefused if it has outgrown the limit.
  void update();

 private:
  const void* object_;
  std::shared_ptr<ObjectSizes> sizes_;
  core::Heap& heap_;
  std::size_t bytes_ = 0;
};

}  // namespace xeval::api
