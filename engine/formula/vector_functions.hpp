// Real functions of four doubles at once, from SLEEF and from the C library's libmvec.
//
// The libraries are loaded when a batch first wants one of their functions, so no other run pays for them,
// and a system without them only computes more slowly.

#pragma once

#include <cstddef>

#include "engine/library/number/functions.hpp"

namespace xeval::core::formula {

inline constexpr std::size_t lanes = 4;

/// Whether the processor has vectors of that many doubles.
bool has_wide_vectors();

/// The address of a function that takes its operands in ymm0 and ymm1, and is within four units in the
/// last place of the given one. Null if there is none.
const void* vector_form(const number::RealFunction& function);

/// Runs such a function over a multiple of `lanes` rows.
void call_vector_form(const void* form, const double* left, const double* right, double* result,
                      std::size_t rows);

}  // namespace xeval::core::formula
