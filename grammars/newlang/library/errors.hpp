// How run-time errors are raised and worded.

#pragma once

#include "grammars/newlang/newlang.hpp"

namespace xeval::core::newlang {

[[noreturn]] void fail(Runtime& runtime, std::string_view message);

/// A few words for a value in a message: a short number or string itself, else its kind.
std::string brief(const NewLang& language, Value value);

std::string word_fault(NewLang& language, Vm& vm, const Fault& fault);

}  // namespace xeval::core::newlang
