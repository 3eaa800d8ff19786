// Error messages, with types and messages named as a dict program names them.

#pragma once

#include "grammars/dict/language.hpp"

namespace xeval::core::dict {

std::string wording(DictLanguage& language, const Fault& fault);

}  // namespace xeval::core::dict
