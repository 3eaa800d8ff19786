#include "api/csv/stream.hpp"

#include <fmt/core.h>

#include <cstring>
#include <utility>

#include "engine/text/diagnostic.hpp"

namespace xeval::core::csv {

Stream::Stream(const CsvJob& job) : job_(job) {
  fill(4);
  if (const auto format = foreign_format(text())) {
    throw Rejection({Severity::usage, fmt::format("'{}' is {}; save it as CSV in UTF-8", job.name, *format)});
  }
  encoding_ = encoding_of(text());
  if (encoding_ != Encoding::bytes) {
    wide_in_ = text();
    end_ = 0;
    decode();
  }
  has_mark_ = text().starts_with(byte_order_mark);
  if (has_mark_) consume(byte_order_mark.size());
}

void Stream::fill(std::size_t size) {
  while (!is_last_ && end_ - start_ < size) read();
}

void Stream::read() {
  if (start_ > 0) std::memmove(buffer_.data(), buffer_.data() + start_, end_ - start_);
  end_ -= std::exchange(start_, 0);

  const bool is_wide = encoding_ != Encoding::bytes;
  std::string& target = is_wide ? wide_in_ : buffer_;
  const std::size_t used = is_wide ? wide_in_.size() : end_;
  if (target.size() < used + block_size) target.resize(used + block_size);
  const std::size_t count = std::min(job_.read({target.data() + used, block_size}), block_size);
  is_last_ = count == 0;
  if (is_wide) {
    wide_in_.resize(used + count);
    decode();
  } else {
    end_ += count;
  }
}

void Stream::decode() {
  buffer_.resize(end_);
  wide_in_.erase(0, from_utf16(wide_in_, encoding_, is_last_, buffer_));
  end_ = buffer_.size();
  if (is_last_ && !wide_in_.empty()) {
    throw Rejection(
        {Severity::runtime, fmt::format("'{}' ends in the middle of a UTF-16 character", job_.name)});
  }
}

void Stream::write(std::string_view text) {
  if (!std::exchange(has_written_, true) && has_mark_) write(byte_order_mark);
  if (text.empty()) return;
  if (encoding_ != Encoding::bytes) {
    to_utf16(text, encoding_, wide_out_);
    text = wide_out_;
  }
  job_.write(text);
}

}  // namespace xeval::core::csv
