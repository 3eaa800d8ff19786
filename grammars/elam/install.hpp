// The way in to dialects: expression languages that are each described by one TOML file.

#pragma once

#include <memory>
#include <string>
#include <string_view>

namespace xeval::core {
class Language;
class Vm;
}  // namespace xeval::core

namespace xeval::core::elam {

struct Dialect;

/// Adds a dialect, whose description counts for so much memory. With `checks` it also finds the errors in the
/// dialect's own expressions and computes its constants, and may throw a Rejection.
Language& install(Vm& vm, std::string name, std::shared_ptr<const Dialect> dialect, std::size_t memory,
                  bool checks);

/// Adds one of the dialects that are built into the program: "elam", "calc", "sheet" or "table".
Language& install_shipped(Vm& vm, std::string_view name);

}  // namespace xeval::core::elam
