// A borrowed function, for algorithms that are compiled once and call back into their caller.

#pragma once

#include <concepts>
#include <type_traits>

namespace xeval::core {

template <class Signature>
class Callback;

/// Made from a lambda, which must outlive it. So use it only as a parameter.
template <class Answer, class... Parameters>
class Callback<Answer(Parameters...)> {
 public:
  template <std::invocable<Parameters...> Function>
  Callback(const Function& function)
      : function_(&function), call_([](const void* erased, Parameters... arguments) -> Answer {
          return (*static_cast<const Function*>(erased))(arguments...);
        }) {}

  Answer operator()(Parameters... arguments) const { return call_(function_, arguments...); }

 private:
  const void* function_;
  Answer (*call_)(const void*, Parameters...);
};

}  // namespace xeval::core
