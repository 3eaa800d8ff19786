#include "engine/library/md5.hpp"

#include <fmt/core.h>

#include <array>
#include <bit>
#include <cmath>

namespace xeval::core {
namespace {

constexpr std::size_t block_size = 64;
constexpr std::size_t steps = 64;

std::uint32_t word_at(std::string_view block, std::size_t index) {
  std::uint32_t word = 0;
  for (std::size_t byte = 4; byte-- > 0;)
    word = word << 8 | static_cast<unsigned char>(block[4 * index + byte]);
  return word;
}

class Digest {
 public:
  Digest() {
    for (std::size_t step = 0; step < steps; ++step) {
      sines_[step] =
          static_cast<std::uint32_t>(std::ldexp(std::abs(std::sin(static_cast<double>(step + 1))), 32));
    }
  }

  /// Takes the whole blocks of `bytes`, and returns what is left over.
  std::string_view absorb(Runtime& runtime, std::string_view bytes) {
    for (; bytes.size() >= block_size; bytes.remove_prefix(block_size)) {
      runtime.work(block_size);
      absorb_block(bytes);
    }
    return bytes;
  }

  std::string text() const {
    std::string digits;
    for (const std::uint32_t word : state_) digits += fmt::format("{:08x}", __builtin_bswap32(word));
    return digits;
  }

 private:
  using State = std::array<std::uint32_t, 4>;

  /// What each of the four rounds makes of the state and the block.
  static std::uint32_t mix(const State& state, std::string_view block, std::size_t step) {
    const auto [a, b, c, d] = state;
    switch (step / 16) {
      case 0: return a + ((b & c) | (~b & d)) + word_at(block, step);
      case 1: return a + ((d & b) | (~d & c)) + word_at(block, (5 * step + 1) % 16);
      case 2: return a + (b ^ c ^ d) + word_at(block, (3 * step + 5) % 16);
      default: return a + (c ^ (b | ~d)) + word_at(block, 7 * step % 16);
    }
  }

  void absorb_block(std::string_view block) {
    static constexpr std::array rotations{7, 12, 17, 22, 5, 9, 14, 20, 4, 11, 16, 23, 6, 10, 15, 21};
    State next = state_;
    for (std::size_t step = 0; step < steps; ++step) {
      const int rotation = rotations[step / 16 * 4 + step % 4];
      const std::uint32_t mixed = std::rotl(mix(next, block, step) + sines_[step], rotation);
      next = {next[3], next[1] + mixed, next[1], next[2]};
    }
    for (std::size_t i = 0; i < state_.size(); ++i) state_[i] += next[i];
  }

  std::array<std::uint32_t, steps> sines_{};
  State state_{0x67452301, 0xEFCDAB89, 0x98BADCFE, 0x10325476};
};

}  // namespace

std::string md5(Runtime& runtime, std::string_view bytes) {
  Digest digest;
  std::string tail(digest.absorb(runtime, bytes));

  // The last block is filled with a one bit, zeros, and the size in bits.
  const std::uint64_t bits = std::uint64_t{bytes.size()} * 8;
  tail += '\x80';
  while ((tail.size() + sizeof bits) % block_size != 0) tail += '\0';
  for (std::size_t byte = 0; byte < sizeof bits; ++byte) tail += static_cast<char>(bits >> (8 * byte));
  digest.absorb(runtime, tail);
  return digest.text();
}

}  // namespace xeval::core
