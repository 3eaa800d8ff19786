// Making the small kinds of object.

#include "grammars/gura/runtime/values.hpp"

#include <algorithm>

#include "grammars/gura/language.hpp"

namespace xeval::core::gura {

Binary* Binary::make(Gura& gura, std::string_view first, std::string_view second) {
  const std::size_t size = first.size() + second.size();
  gura.runtime().work(size);
  auto* binary = gura.runtime().heap.make_with_room<Binary>(size, gura.class_for(Type::binary));
  binary->size = size;
  std::copy(second.begin(), second.end(), std::copy(first.begin(), first.end(), trailing<char>(binary)));
  return binary;
}

}  // namespace xeval::core::gura
