#include "tables/output.hpp"

#include <cstdlib>
#include <utility>

namespace xeval::core::csv {
namespace {

/// A batch, and the row that ends it.
constexpr std::size_t free_of_charge = 2 * Output::batch_size;

}  // namespace

Output::~Output() {
  std::free(bytes_);  // NOLINT(*-no-malloc)
  vm_.runtime().heap.refund(charged_);
}

void Output::shrink_to(std::size_t size) noexcept {
  size_ = size;
  void* bytes = charged_ > 0 ? std::realloc(bytes_, batch_size) : nullptr;  // NOLINT(*-no-malloc)
  if (bytes == nullptr) return;
  bytes_ = static_cast<char*>(bytes);
  capacity_ = batch_size;
  vm_.runtime().heap.refund(std::exchange(charged_, 0));
}

// realloc moves the pages of a huge block and copies none, so little room to spare is enough there.
void Output::grow(std::size_t more) {
  const std::size_t needed = size_ + more;
  const std::size_t capacity = needed + std::min(needed / 2, batch_size / 2);
  if (capacity > free_of_charge) {
    Heap& heap = vm_.runtime().heap;
    const std::size_t charge = capacity - free_of_charge - charged_;
    try {
      heap.charge(charge);
    } catch (const MemoryRefused&) {
      vm_.collect();  // Garbage must not cause a false limit.
      heap.charge(charge);
    }
    charged_ += charge;
  }
  void* bytes = std::realloc(bytes_, capacity);  // NOLINT(*-no-malloc)
  if (bytes == nullptr) throw std::bad_alloc();
  bytes_ = static_cast<char*>(bytes);
  capacity_ = capacity;
}

}  // namespace xeval::core::csv
