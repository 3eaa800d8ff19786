// Mutations of whole tokens and lines. Most changes to single bytes end in a syntax error, whereas these
// mostly still parse, and so reach the compiler and the libraries.

#include <algorithm>
#include <array>
#include <random>
#include <string>
#include <string_view>
#include <vector>

#include "engine/text/ascii.hpp"

// NOLINTNEXTLINE(*-identifier-naming)
extern "C" std::size_t LLVMFuzzerMutate(char* data, std::size_t size, std::size_t most);

namespace {

namespace ascii = xeval::core::ascii;

using Pieces = std::vector<std::string_view>;

// Every language reads most of these.
constexpr auto awkward_values = std::to_array<std::string_view>({"0",
                                                                 "1",
                                                                 "2",
                                                                 "(0-1)",
                                                                 "64",
                                                                 "256",
                                                                 "65536",
                                                                 "1114112",
                                                                 "2147483647",
                                                                 "2147483648",
                                                                 "4294967296",
                                                                 "9223372036854775807",
                                                                 "(0-9223372036854775807-1)",
                                                                 "999999999999999999999999999999",
                                                                 "0.0",
                                                                 "0.5",
                                                                 "1.0e308",
                                                                 "1.0e-320",
                                                                 "(1.0e308*10.0)",
                                                                 "(1.0e308*10.0*0.0)",
                                                                 "\"\"",
                                                                 "\" \"",
                                                                 "\"ñ𝄞\"",
                                                                 "\"%s%d\""});

/// Names, numbers and strings.
Pieces operands_of(std::string_view text) {
  Pieces operands;
  for (std::size_t begin = 0, end = 1; begin < text.size(); begin = end++) {
    const char first = text[begin];
    if (ascii::is_word_part(first)) {
      while (end < text.size() && ascii::is_word_part(text[end])) ++end;
    } else if (const std::size_t close = first == '"' || first == '\'' ? text.find(first, end) : text.npos;
               close < text.find('\n', end)) {
      end = close + 1;
    } else {
      continue;
    }
    operands.push_back(text.substr(begin, end - begin));
  }
  return operands;
}

/// Each pair of brackets with what it encloses.
Pieces groups_of(std::string_view text) {
  Pieces groups;
  std::vector<std::size_t> open;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == '(' || text[at] == '[' || text[at] == '{') open.push_back(at);
    if ((text[at] == ')' || text[at] == ']' || text[at] == '}') && !open.empty()) {
      groups.push_back(text.substr(open.back(), at + 1 - open.back()));
      open.pop_back();
    }
  }
  return groups;
}

Pieces lines_of(std::string_view text) {
  Pieces lines;
  while (!text.empty()) {
    lines.push_back(text.substr(0, std::min(text.find('\n'), text.size() - 1) + 1));
    text.remove_prefix(lines.back().size());
  }
  return lines;
}

class Mutator {
 public:
  Mutator(std::string_view text, unsigned seed) : text_(text), chance_(seed) {}

  unsigned roll(unsigned sides) { return chance_() % sides; }

  std::string with_awkward_value() {
    return replace(pick(operands_of(text_)), awkward_values[roll(awkward_values.size())]);
  }

  std::string with_piece_of(std::string_view donor) {
    switch (roll(8)) {
      case 0: return replace(pick(lines_of(text_)), "");
      case 1: return replace(pick(lines_of(text_)).substr(0, 0), pick(lines_of(donor)));
      case 2: return replace(pick(groups_of(text_)), pick(groups_of(donor)));
      case 3: return replace(pick(operands_of(text_)), pick(groups_of(donor)));
      default: return replace(pick(operands_of(text_)), pick(operands_of(donor)));
    }
  }

 private:
  std::string_view pick(const Pieces& pieces) {
    return pieces.empty() ? text_.substr(0, 0) : pieces[roll(pieces.size())];
  }

  std::string replace(std::string_view piece, std::string_view replacement) const {
    return std::string(text_).replace(piece.data() - text_.data(), piece.size(), replacement);
  }

  std::string_view text_;
  std::minstd_rand chance_;
};

}  // namespace

// NOLINTNEXTLINE(*-identifier-naming)
extern "C" std::size_t LLVMFuzzerCustomMutator(char* data, std::size_t size, std::size_t most,
                                               unsigned seed) {
  Mutator mutator({data, size}, seed);
  switch (mutator.roll(4)) {
    case 0: return mutator.with_awkward_value().copy(data, most);
    case 1: return mutator.with_piece_of({data, size}).copy(data, most);
    default: return LLVMFuzzerMutate(data, size, most);
  }
}

// NOLINTNEXTLINE(*-identifier-naming)
extern "C" std::size_t LLVMFuzzerCustomCrossOver(const char* data, std::size_t size, const char* donor,
                                                 std::size_t donor_size, char* result, std::size_t most,
                                                 unsigned seed) {
  return Mutator({data, size}, seed).with_piece_of({donor, donor_size}).copy(result, most);
}
