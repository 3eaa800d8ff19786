// The processor's rules for floating-point arithmetic: how it rounds, whether it flushes tiny numbers to
// zero, and what it traps. The engine's answers rest on the default rules, and a host may have set others.

#pragma once

#include <cfenv>
#include <cstdint>

namespace xeval::core::platform {

/// Sets the default rules for as long as it exists. Every call from a host makes one, so it reads the
/// registers itself: <cfenv> would take several times as long as the rest of the call.
class DefaultFloatMode {
 public:
  DefaultFloatMode() : host_(read()), is_changed_(!host_.is_default()) {
    if (is_changed_) [[unlikely]] {
      write(Mode{});
    }
  }
  DefaultFloatMode(const DefaultFloatMode&) = delete;
  DefaultFloatMode& operator=(const DefaultFloatMode&) = delete;
  ~DefaultFloatMode() {
    if (is_changed_) [[unlikely]] {
      write(host_);
    }
  }

 private:
#ifdef __x86_64__
  struct Mode {
    // The six lowest bits only record what has happened.
    bool is_default() const { return (((sse ^ Mode{}.sse) >> 6) | (x87 ^ Mode{}.x87)) == 0; }

    std::uint32_t sse = 0x1F80;
    std::uint16_t x87 = 0x37F;  // The C library rounds by this one when it reads or writes a number.
  };

  static Mode read() {
    Mode mode;
    asm volatile("stmxcsr %0; fnstcw %1" : "=m"(mode.sse), "=m"(mode.x87));
    return mode;
  }

  // The x87 unit would trap later for what happened while its traps were off.
  static void write(const Mode& mode) {
    asm volatile("ldmxcsr %0; fnclex; fldcw %1" : : "m"(mode.sse), "m"(mode.x87) : "memory");
  }
#elif defined(__aarch64__)
  struct Mode {
    bool is_default() const { return control == 0; }

    std::uint64_t control = 0;
  };

  static Mode read() {
    Mode mode;
    asm volatile("mrs %0, fpcr" : "=r"(mode.control));
    return mode;
  }

  static void write(const Mode& mode) { asm volatile("msr fpcr, %0" : : "r"(mode.control) : "memory"); }
#else
  struct Mode {
    static bool is_default() { return false; }

    std::fenv_t environment{};
    bool was_read = false;
  };

  static Mode read() {
    Mode mode{.was_read = true};
    std::fegetenv(&mode.environment);
    return mode;
  }

  static void write(const Mode& mode) { std::fesetenv(mode.was_read ? &mode.environment : FE_DFL_ENV); }
#endif

  Mode host_;
  bool is_changed_;
};

}  // namespace xeval::core::platform
