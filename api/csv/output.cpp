#include "api/csv/output.hpp"

#include <cstdlib>
#include <utility>

namespace xeval::core::csv {
namespace {

/// A batch, and the row that ends it.
constexpr std::size_t free_of_charge = 2 * Output::batch_size;

}  // namespace

void Output::clear() {
  size_ = 0;
  if (charged_ > 0) release();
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

void Output::release() noexcept {
  std::free(std::exchange(bytes_, nullptr));  // NOLINT(*-no-malloc)
  capacity_ = 0;
  vm_.runtime().heap.refund(std::exchange(charged_, 0));
}

}  // namespace xeval::core::csv
