#include "api/object_size.hpp"

namespace xeval::api {

std::shared_ptr<ObjectSize> ObjectSize::of(const void* object, const std::shared_ptr<ObjectSizes>& sizes,
                                           core::Heap& heap) {
  const auto known = sizes->by_address.find(object);
  std::shared_ptr<ObjectSize> size = known != sizes->by_address.end()
                                         ? known->second->shared_from_this()
                                         : std::make_shared<ObjectSize>(object, sizes, heap);
  sizes->by_address[object] = size.get();
  size->update();
  return size;
}

ObjectSize::~ObjectSize() {
  heap_.refund(bytes_);
  sizes_->by_address.erase(object_);
}

void ObjectSize::update() {
  const std::size_t bytes = sizes_->measure(object_);
  if (bytes > bytes_) {
    heap_.charge(bytes - bytes_);
  } else {
    heap_.refund(bytes_ - bytes);
  }
  bytes_ = bytes;
}

}  // namespace xeval::api
