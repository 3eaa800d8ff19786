// The memory of profiles and machine code.
//
// If it counted toward the memory limit, a program that fits when it is interpreted could fail when it is
// compiled. So it has an allowance beside the limit, and what gets hot once that is spent stays interpreted.

#pragma once

#include <algorithm>
#include <memory>

#include "engine/object/budget.hpp"

namespace xeval::core::jit {

class Allowance {
 public:
  /// A part of the allowance, which goes back when this ends. That may be after the Allowance has.
  class Share {
   public:
    explicit Share(const Allowance& allowance) : spent_(allowance.spent_) {}
    Share(const Share&) = delete;
    Share& operator=(const Share&) = delete;
    ~Share() { *spent_ -= bytes_; }

    void add(std::size_t bytes) {
      bytes_ += bytes;
      *spent_ += bytes;
    }
    void resize(std::size_t bytes) { add(bytes - bytes_); }

   private:
    std::shared_ptr<std::size_t> spent_;
    std::size_t bytes_ = 0;
  };

  bool is_spent(const Limits& limits) const { return *spent_ > std::max(limits.memory / 8, least); }

 private:
  static constexpr std::size_t least = std::size_t{1} << 20;

  std::shared_ptr<std::size_t> spent_ = std::make_shared<std::size_t>();
};

}  // namespace xeval::core::jit
