#include "engine/formula/vector_functions.hpp"

#ifdef __x86_64__

#include <array>
#include <cstring>

#include "engine/formula/graph.hpp"
#include "engine/library/number/doubles.hpp"
#include "engine/platform/shared_library.hpp"

namespace xeval::core::formula {
namespace {

using Vector [[gnu::vector_size(lanes * sizeof(double))]] = double;

// A function of one operand does not look at the register of the second.
using VectorFunction = Vector (*)(Vector, Vector);

const platform::SharedLibrary& sleef() {
  static const platform::SharedLibrary library("libsleef.so.3");
  return library;
}

const platform::SharedLibrary& libmvec() {
  static const platform::SharedLibrary library("libmvec.so.1");
  return library;
}

struct VectorForm {
  std::string_view name;
  const platform::SharedLibrary& (*library)();
  const char* symbol;
};

// libmvec is the faster, but only these four of its functions are close enough. Neither library's cbrt, log10
// or hyperbolic functions are within one unit of the C library's.
constexpr std::array forms{
    VectorForm{"log", libmvec, "_ZGVdN4v_log"},        VectorForm{"log2", libmvec, "_ZGVdN4v_log2"},
    VectorForm{"pow", libmvec, "_ZGVdN4vv_pow"},       VectorForm{"hypot", libmvec, "_ZGVdN4vv_hypot"},
    VectorForm{"exp", sleef, "Sleef_expd4_u10avx2"},   VectorForm{"sin", sleef, "Sleef_sind4_u10avx2"},
    VectorForm{"cos", sleef, "Sleef_cosd4_u10avx2"},   VectorForm{"tan", sleef, "Sleef_tand4_u10avx2"},
    VectorForm{"asin", sleef, "Sleef_asind4_u10avx2"}, VectorForm{"acos", sleef, "Sleef_acosd4_u10avx2"},
    VectorForm{"atan", sleef, "Sleef_atand4_u10avx2"}, VectorForm{"atan2", sleef, "Sleef_atan2d4_u10avx2"},
};

void* find_form(std::string_view name) {
  for (const VectorForm& form : forms) {
    if (form.name == name) return form.library().find(form.symbol);
  }
  return nullptr;
}

VectorFunction library_power() {
  static const auto function = reinterpret_cast<VectorFunction>(find_form("pow"));
  return function;
}

// A small whole power is arithmetic, which has the same bits in a batch as anywhere else.
[[gnu::target("avx2")]] Vector vector_power(Vector base, Vector exponent) {
  Vector result = library_power()(base, exponent);
  for (std::size_t lane = 0; lane < lanes; ++lane) {
    if (number::doubles::is_small_exponent(exponent[lane]))
      result[lane] = number::doubles::power(base[lane], exponent[lane]);
  }
  return result;
}

[[gnu::target("avx2")]] void call_each(VectorFunction function, const double* left, const double* right,
                                       double* result, std::size_t rows) {
  for (std::size_t row = 0; row < rows; row += lanes) {
    Vector first;
    Vector second;
    std::memcpy(&first, left + row, sizeof first);
    std::memcpy(&second, right + row, sizeof second);
    const Vector value = function(first, second);
    std::memcpy(result + row, &value, sizeof value);
  }
}

}  // namespace

bool has_wide_vectors() { return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"); }

const void* vector_form(const number::RealFunction& function) {
  if (!has_wide_vectors()) return nullptr;
  if (&function != &any_power) return find_form(function.name);
  return library_power() != nullptr ? reinterpret_cast<const void*>(vector_power) : nullptr;
}

void call_vector_form(const void* form, const double* left, const double* right, double* result,
                      std::size_t rows) {
  call_each(reinterpret_cast<VectorFunction>(const_cast<void*>(form)), left, right, result, rows);
}

}  // namespace xeval::core::formula

#else

namespace xeval::core::formula {

bool has_wide_vectors() { return false; }
const void* vector_form(const number::RealFunction&) { return nullptr; }
void call_vector_form(const void*, const double*, const double*, double*, std::size_t) {}

}  // namespace xeval::core::formula

#endif
