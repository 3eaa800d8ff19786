// Gathers the output, and writes computed values as cells of the file that they join.

#pragma once

#include <cstring>

#include "api/csv/notation.hpp"
#include "grammars/elam/language.hpp"

namespace xeval::core::csv {

class CellWriter {
 public:
  CellWriter(Vm& vm, elam::DialectLanguage& language, char separator, char mark)
      : vm_(vm), language_(language), separator_(separator), mark_(mark) {}

  std::string_view text() const { return {bytes_.data(), size_}; }
  void cut_to(std::size_t size) { size_ = size; }

  // These two add bytes as they are.
  void copy(char byte) {
    *room(1) = byte;
    ++size_;
  }
  void copy(std::string_view bytes) {
    if (!bytes.empty()) std::memcpy(room(bytes.size()), bytes.data(), bytes.size());
    size_ += bytes.size();
  }

  /// This may run a script, for the text of another language's object. Both throw Doubt.
  void write(Value value);
  void write_text(std::string_view text);

  bool is_legacy = false;  ///< Whether text is written in Windows-1252.
  bool wrote_mark = false;

 private:
  char* room(std::size_t size) {
    if (bytes_.size() - size_ < size) [[unlikely]]
      bytes_.resize(size_ + size + size_ / 2);
    return bytes_.data() + size_;
  }

  void write_number(Value value);
  void enclose(std::string_view prefix, std::string_view text);

  Vm& vm_;
  elam::DialectLanguage& language_;
  char separator_;
  char mark_;
  std::string bytes_;
  std::size_t size_ = 0;
};

}  // namespace xeval::core::csv
