#include "engine/library/text.hpp"

#include <unicode/utf8.h>

#include "engine/text/utf8.hpp"

namespace xeval::core {

Text::Text(char32_t code) : code_(utf8::is_scalar(code) ? code : utf8::replacement), size_(0) {
  U8_APPEND_UNSAFE(bytes_, size_, code_);
}

}  // namespace xeval::core
