// One run of a program and of the files that are loaded before it.
//
// Every file is compiled before any runs, so a mistake in the last is found before the first has had an
// effect. Whatever a script or its source does wrong comes back as a Diagnostic, not as an exception.

#pragma once

#include <memory>
#include <optional>
#include <string>
#include <variant>

#include "api/languages.hpp"
#include "engine/object/runtime.hpp"
#include "engine/text/diagnostic.hpp"

namespace xeval::core {

struct DialectFile {
  std::string path;

  friend bool operator==(const DialectFile&, const DialectFile&) = default;
};

using LanguageChoice = std::variant<const BundledLanguage*, DialectFile>;

/// A file to compile, with the language it is written in.
struct Program {
  LanguageChoice language;
  Unit unit;
};

/// How a run ended before its last statement: by an error, or because the script asked to exit.
struct Stop {
  static Stop with(Diagnostic diagnostic);

  int exit_code = 0;
  std::optional<Diagnostic> diagnostic{};
};

inline constexpr std::string_view out_of_system_memory = "the system has no more memory to give";

class Session {
 public:
  struct Options {
    Limits limits{};
    Dumps dumps{};
    bool stress = false;  ///< Collects at every safepoint.
    JitMode jit = JitMode::when_hot;
  };

  Session(Host& host, const Options& options);
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;
  ~Session();

  /// Compiles a file, which sees the names that those before it export. The first call starts the clock.
  std::optional<Stop> compile(const Program& program);

  /// Runs what was compiled since the last run, in order, and prints the values that the units ask for.
  std::optional<Stop> run();

 private:
  class World;

  template <class Action>
  std::optional<Stop> attempt(const Source& source, Severity severity, const Action& action);

  Host& host_;
  Options options_;
  std::unique_ptr<World> world_;  // Made on first use, since making it can meet the memory limit.
};

}  // namespace xeval::core
