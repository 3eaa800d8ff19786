// Matching a name against the names of another language, where either side may ignore case.

#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace xeval::core::interop {

/// Collects the known names that a wanted one may mean.
class Spellings {
 public:
  Spellings(std::string_view wanted, bool ignores_case) : wanted_(wanted), ignores_case_(ignores_case) {}

  std::string_view wanted() const { return wanted_; }

  /// If not, a home need only look up `wanted` instead of going through all its names.
  bool ignores_case() const { return ignores_case_; }

  bool matches(std::string_view known) const;

  /// Keeps the name if it matches. Its text must outlive this object. Repeats count once.
  void consider(std::string_view known) {
    if (matches(known)) add(known);
  }

  /// Keeps a name that matches by some other rule.
  void add(std::string_view known);

  bool empty() const { return found_.empty(); }
  bool is_ambiguous() const { return found_.size() > 1; }
  std::string_view first() const { return found_.front(); }

  /// The message for errors::ambiguous.
  std::string complaint() const;

 private:
  std::string_view wanted_;
  bool ignores_case_;
  std::vector<std::string_view> found_;
};

}  // namespace xeval::core::interop
