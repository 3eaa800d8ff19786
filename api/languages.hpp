// The languages that come with xeval. Naming one costs nothing: it is set up when it is first installed.

#pragma once

#include <span>
#include <string_view>

namespace xeval::core {

class Language;
class Vm;

struct BundledLanguage {
  std::string_view name;
  std::string_view extensions;  ///< Each with its dot, and a space between two.
  std::string_view summary;
  bool takes_arguments;  ///< Whether a program can read the words after its name on the command line.

  /// Adds the language to a runtime, at most once. Null if the build leaves its grammar out.
  Language& (*install)(Vm& vm, std::string_view name);

  bool is_built() const { return install != nullptr; }
};

std::span<const BundledLanguage> bundled_languages();

}  // namespace xeval::core
