#include "engine/object/function.hpp"

#include <algorithm>

namespace xeval::core {

void Signature::trace(Tracer& tracer) const {
  tracer.mark(adapter, note);
  for (const Parameter& parameter : parameters) tracer.mark(parameter.name);
}

void Shape::trace(Tracer& tracer) const {
  tracer.mark(note);
  for (const Argument& argument : arguments) tracer.mark(argument.name);
}

void Routine::set_signature(Signature* replacement) {
  signature = replacement;
  const auto& parameters = signature->parameters;
  const bool gathers = std::any_of(parameters.begin(), parameters.end(), [](const Parameter& parameter) {
    return parameter.kind == Parameter::Kind::rest || parameter.kind == Parameter::Kind::named_rest;
  });
  plain_count =
      gathers || signature->always_adapts ? never_plain : static_cast<std::int32_t>(parameters.size());
  has_quoted_parameters = std::any_of(parameters.begin(), parameters.end(),
                                      [](const Parameter& parameter) { return parameter.is_quoted; });
}

}  // namespace xeval::core
