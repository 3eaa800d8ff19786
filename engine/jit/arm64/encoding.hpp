// What both assemblers for AArch64 need: asmjit's part for it, and a way to any offset.

#pragma once

// Debian's asmjit has no a64.h.
#include "engine/jit/asmjit_base.hpp"
// clang-format off
#include <asmjit/arm/a64assembler.h>
// clang-format on

namespace xeval::core::jit {

namespace a64 = asmjit::a64;

inline constexpr a64::GpX address_scratch = a64::x15;

/// The memory at an offset from a register. An instruction holds only a short one, so this may take x15.
inline a64::Mem reach(a64::Assembler& out, const a64::Gp& base, std::int64_t offset, std::int64_t width) {
  const bool is_scaled = offset >= 0 && offset % width == 0 && offset / width < 4096;
  if (is_scaled || (offset >= -256 && offset < 256)) return a64::ptr(base, static_cast<std::int32_t>(offset));
  out.mov(address_scratch, offset);
  return a64::ptr(base, address_scratch);
}

}  // namespace xeval::core::jit
