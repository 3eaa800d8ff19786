// The file on its way in and out: a window on its text that moves forward.

#pragma once

#include "api/csv/encoding.hpp"
#include "xeval/csv.hpp"

namespace xeval::core::csv {

class Stream {
 public:
  /// How much is read at a time. It is small enough to stay in the processor's cache with its output.
  static constexpr std::size_t block_size = std::size_t{128} << 10;

  /// A quote that is never closed makes one row of all the rest, which must not take all the memory.
  static constexpr std::size_t longest_row = std::size_t{8} << 20;

  /// Reads the first bytes. Throws a Rejection if they are not text.
  explicit Stream(const CsvJob& job);

  /// What has been read and not yet consumed, without any byte-order mark. Reading moves it.
  std::string_view text() const { return std::string_view(buffer_).substr(start_, end_ - start_); }
  void consume(std::size_t size) { start_ += size; }

  /// Whether the text reaches the end of the file.
  bool is_last() const { return is_last_; }

  /// Whether the file says that it is Unicode.
  bool is_unicode() const { return has_mark_ || encoding_ != Encoding::bytes; }

  /// Reads until the text has this size, or the file ends.
  void fill(std::size_t size);

  /// Writes text in the file's encoding, with the file's byte-order mark before the first.
  void write(std::string_view text);

 private:
  void read();
  void decode();

  const CsvJob& job_;
  Encoding encoding_ = Encoding::bytes;
  bool has_mark_ = false;
  bool has_written_ = false;
  bool is_last_ = false;
  std::string buffer_;
  std::size_t start_ = 0;
  std::size_t end_ = 0;
  std::string wide_in_;  // UTF-16 that is not yet decoded.
  std::string wide_out_;
};

}  // namespace xeval::core::csv
