// The only file that includes CLI11, which is slow to compile.

#include "cli/flags.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include "engine/text/diagnostic.hpp"

namespace xeval::core::cli {
namespace {

constexpr const char* synopsis = R"(Usage: xeval [FLAG...] FILE [ARGUMENT...]
       xeval [FLAG...] -e TEXT [ARGUMENT...]
       xeval [FLAG...] < FILE

Runs a program. Its language is that of --lang or --dialect, else of FILE's
extension; for -e and stdin it is calc. A FILE of - is stdin.

)";

constexpr const char* exit_codes = R"(Exit codes:
  0  success, unless the program asks for another code
  1  an uncaught error in the run
  2  wrong usage, or a file that cannot be read
  3  an error found before the run
  4  a limit)";

// Shows each flag as it is typed, without CLI11's notes on types and counts.
class HelpFormatter final : public CLI::Formatter {
 public:
  HelpFormatter() { column_width(24); }

  std::string make_usage(const CLI::App* /*app*/, std::string /*name*/) const override { return synopsis; }
  std::string make_group(std::string title, bool is_positional,
                         std::vector<const CLI::Option*> options) const override {
    // CLI11 would leave two blank lines between groups.
    return CLI::Formatter::make_group(std::move(title), is_positional, std::move(options)).substr(1);
  }
  std::string make_option_opts(const CLI::Option* option) const override {
    return option->get_expected_min() == 0 ? "" : " " + option->get_type_name();
  }
};

class Parser {
 public:
  Parser() {
    app_.set_help_flag();
    app_.prefix_command();
    app_.formatter(std::make_shared<HelpFormatter>());
    app_.footer(exit_codes);
    declare_flags();
  }

  Flags parse(int argc, const char* const* argv) {
    try {
      app_.parse(argc, argv);
    } catch (const CLI::ParseError& error) {
      // CLI11 words this one as "-e: 1 required TEXT missing". Only the last word can lack its value.
      const bool lacks_value = std::string_view(error.what()).ends_with(" missing");
      usage_error(lacks_value ? std::string(argv[argc - 1]) + " needs a value" : error.what());
    }
    if (app_.count("-e") > 1) usage_error("-e can be given only once");
    take_operands();
    if (wants_help_) flags_.help = app_.help();
    return std::move(flags_);
  }

 private:
  void declare_flags() {
    group("The program");
    value("-e", "TEXT", flags_.expression, "run TEXT and print its value");
    value("--lang", "NAME", flags_.language, "the program's language");
    value("--dialect", "FILE", flags_.dialect, "its language, as a TOML dialect file");
    values("--load", "FILE", flags_.loads, "run FILE first and see its names; repeatable");
    values("-D", "NAME=VALUE", flags_.definitions, "set a variable; repeatable");

    group("What to do");
    flag("--print", flags_.print, "print the value of the last statement");
    flag("--check", flags_.check, "parse and compile only");
    values("--dump", "STAGE", flags_.dumps, "show the tree, bytecode or asm");
    flag("--no-jit", flags_.no_jit, "make no machine code");

    group("Limits");
    value("--max-time", "SECONDS", flags_.max_time, "wall-clock time (default: none)");
    value("--max-steps", "N", flags_.max_steps, "calls and turns of loops (default: none)");
    value("--max-memory", "SIZE", flags_.max_memory, "bytes, or with K, M or G (default: 4G)");
    value("--max-depth", "N", flags_.max_depth, "calls in progress (default: 200000)");

    group("About xeval");
    flag("-h,--help", wants_help_, "show this text");
    flag("--version", flags_.version, "show the version");
    flag("--languages", flags_.languages, "list the languages and their extensions");
  }

  void group(const char* title) { app_.option_defaults()->group(title); }

  void flag(const char* name, bool& target, const char* help) {
    app_.add_flag(name, target, help)->disable_flag_override();
  }

  // The last value wins, so that an alias or a wrapper script can be overruled.
  void value(const char* name, const char* type, std::optional<std::string>& target, const char* help) {
    const auto store = [&target](const CLI::results_t& words) {
      target = words.back();
      return true;
    };
    app_.add_option(name, store, help)->type_name(type)->take_last();
  }

  void values(const char* name, const char* type, std::vector<std::string>& target, const char* help) {
    const auto store = [&target](const CLI::results_t& words) {
      target = words;
      return true;
    };
    app_.add_option(name, store, help)->type_name(type)->take_all();
  }

  // CLI11 leaves unknown flags among the operands, ahead of the true ones.
  void take_operands() {
    std::vector<std::string> words = app_.remaining();
    if (!words.empty() && words.front() == "--") {
      words.erase(words.begin());
    } else if (!words.empty() && words.front().size() > 1 && words.front().starts_with('-')) {
      refuse_flag(words.front().substr(0, words.front().find('=')));
    }
    flags_.operands = std::move(words);
  }

  [[noreturn]] void refuse_flag(const std::string& name) const {
    Suggestion suggestion(name);
    for (const CLI::Option* option : app_.get_options()) suggestion.consider(option->get_name());
    const std::string hint = suggestion.text().empty() ? "; --help lists them" : suggestion.text();
    usage_error("there is no flag '" + name + "'" + hint);
  }

  CLI::App app_{"", "xeval"};
  Flags flags_;
  bool wants_help_ = false;
};

}  // namespace

Flags parse_flags(int argc, const char* const* argv) { return Parser().parse(argc, argv); }

void usage_error(std::string message) { throw Rejection({Severity::usage, std::move(message)}); }

}  // namespace xeval::core::cli
