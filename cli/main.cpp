// The xeval command.

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <new>

#include "cli/output.hpp"
#include "cli/process_host.hpp"
#include "cli/programs.hpp"
#include "cli/settings.hpp"

namespace xeval::core::cli {
namespace {

std::string list_languages() {
  std::string text;
  for (const BundledLanguage& language : bundled_languages()) {
    if (!language.is_built()) continue;
    text += fmt::format("{:<9}{:<9}{}\n", language.name, language.extensions, language.summary);
  }
  return text;
}

// The answer to a flag that asks about xeval itself.
std::optional<std::string> information(const Flags& flags) {
  if (flags.help) return flags.help;
  if (flags.version) return "xeval " XEVAL_VERSION "\n";
  if (flags.languages) return list_languages();
  return {};
}

int finish(const Stop& stop) {
  if (stop.diagnostic) report(*stop.diagnostic);
  flush_output();
  return stop.exit_code;
}

Stop compile_and_run(Session& session, const Flags& flags) {
  for (const Program& program : read_programs(flags)) {
    if (auto stop = session.compile(program)) return std::move(*stop);
  }
  // Machine code is made from what a run has seen, so only that dump needs one.
  const bool shows_asm = std::find(flags.dumps.begin(), flags.dumps.end(), "asm") != flags.dumps.end();
  if (flags.check || (!flags.dumps.empty() && !shows_asm)) return {};
  return session.run().value_or(Stop{});
}

int obey(const Flags& flags) {
  if (const auto text = information(flags)) {
    write_output(*text);
    return finish({});
  }
  ProcessHost host;
  Session session(host, session_options(flags));
  const int exit_code = finish(compile_and_run(session, flags));
#ifdef NDEBUG
  // The system takes a large heap back far sooner than the session would free it.
  std::_Exit(exit_code);
#else
  return exit_code;
#endif
}

}  // namespace
}  // namespace xeval::core::cli

int main(int argc, char** argv) {
  using namespace xeval::core;
  cli::open_output();
  try {
    return cli::obey(cli::parse_flags(argc, argv));
  } catch (const Rejection& rejection) {
    return cli::finish(Stop::with(rejection.diagnostic()));
  } catch (const std::bad_alloc&) {
    return cli::finish(Stop::with({Severity::limit, std::string(out_of_system_memory)}));
  } catch (const std::exception& error) {
    return cli::finish(Stop::with({Severity::runtime, fmt::format("internal error: {}", error.what())}));
  }
}
