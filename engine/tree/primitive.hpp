// The operations that the interpreter does by itself when the operands are plain.
//
// A primitive does only what is the same in every language: 64-bit integers and doubles, with no
// overflow, no zero divisor, no index out of range, and no integer beyond 2^53 meeting a double. For all
// else it performs its Op's send, so slow paths differ by view and never by opcode. Where languages
// disagree even on plain operands, there is a primitive for each opinion.

#pragma once

#include <cstdint>

// X(name): each takes two operands and gives a number.
#define XEVAL_ARITHMETIC(X)                                                                \
  X(add)                                                                                   \
  X(subtract)                                                                              \
  X(multiply)                                                                              \
  X(divide_truncating) /* Two integers give an integer, rounded toward zero. */            \
  X(divide_real)       /* Two integers give a double. */                                   \
  X(divide_exact)      /* Two integers give an integer if that is exact, else a double. */ \
  X(quotient)          /* This and the rest take integers only. Rounds toward zero. */     \
  X(floor_quotient)    /* Rounds down. */                                                  \
  X(remainder)         /* Has the sign of the left operand. */                             \
  X(modulo)            /* Has the sign of the right operand. */                            \
  X(bit_and)                                                                               \
  X(bit_or)                                                                                \
  X(bit_xor)                                                                               \
  X(shift_left)                                                                            \
  X(shift_right)

// X(name): each gives a boolean. All take two numbers or two characters; the first two also take two
// nils, two booleans or two short strings.
#define XEVAL_COMPARISONS(X) \
  X(equal)                   \
  X(not_equal)               \
  X(less)                    \
  X(less_equal)              \
  X(greater)                 \
  X(greater_equal)

namespace xeval::core {

enum class Primitive : std::uint8_t {
#define XEVAL_ENUMERATOR(name) name,
  XEVAL_ARITHMETIC(XEVAL_ENUMERATOR) XEVAL_COMPARISONS(XEVAL_ENUMERATOR)
#undef XEVAL_ENUMERATOR
};

constexpr bool is_comparison(Primitive primitive) { return primitive >= Primitive::equal; }

/// How a language indexes Lists and Strings with integers.
struct Indexing {
  std::uint8_t origin = 0;        ///< The index of the first item.
  bool gives_characters = false;  ///< A string's item is a character, not a string of length one.
  bool store_gives_list = false;  ///< A store's value is the list, not the item.
};

}  // namespace xeval::core
