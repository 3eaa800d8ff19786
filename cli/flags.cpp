// The only file that includes CLI11, which is slow to compile.

#include "cli/flags.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <span>
#include <xeval/error.hpp>
#include <xeval/language/library.hpp>

namespace xeval::cli {
namespace {

constexpr const char* synopsis = R"(Usage: xeval [FLAG...] FILE [ARGUMENT...]
       xeval [FLAG...] -e TEXT [ARGUMENT...]
       xeval [FLAG...] --csv FILE -e TEXT
       xeval [FLAG...] --jsonl FILE -e TEXT
       xeval [FLAG...]

Runs a program. Its language is that of --lang or --dialect, else of FILE's
extension, else calc, or table with --csv and --jsonl. With no program, xeval
prompts for one on a terminal, and else reads it from stdin, as it does a FILE
of -.

)";

constexpr const char* footer = R"help(Examples:
  $ xeval -e '2^100'
  1267650600228229401496703205376
  $ xeval --lang=sheet -D price=19.99 -e 'ROUND(price * 1.15, 2)'
  22.99
  $ printf 'price,qty\n2.50,4\n' | xeval --csv - -e 'total = price * qty'
  price,qty,total
  2.50,4,10
  $ echo 'double(x) = x * 2' > twice.gura
  $ xeval --load twice.gura --lang=elena -e 'double eval:21'
  42

Exit codes:
  0  success, unless the program asks for another code
  1  an uncaught error in the run
  2  wrong usage, or a file that cannot be read
  3  an error found before the run
  4  a limit)help";

// CLI11 reads brackets around a value as a syntax of its own, so it is shown a NUL for each '['. No word of a
// command line has a NUL.
std::string hide_brackets(std::string word) {
  std::replace(word.begin(), word.end(), '[', '\0');
  return word;
}

std::vector<std::string> with_brackets(std::vector<std::string> words) {
  for (std::string& word : words) std::replace(word.begin(), word.end(), '\0', '[');
  return words;
}

class Parser {
 public:
  Parser() {
    app_.set_help_flag();
    app_.prefix_command();
    declare_flags();
  }

  Flags parse(int argc, const char* const* argv) {
    refuse_empty_values({argv + 1, argv + argc});
    std::vector<std::string> backwards;
    for (int i = argc - 1; i > 0; --i) backwards.push_back(hide_brackets(argv[i]));
    try {
      app_.parse(std::move(backwards));
    } catch (const CLI::ParseError& error) {
      // CLI11 words this one as "-e: 1 required TEXT missing". Only the last word can lack its value.
      const bool lacks_value = std::string_view(error.what()).ends_with(" missing");
      usage_error(lacks_value ? std::string(argv[argc - 1]) + " needs a value" : error.what());
    }
    for (const std::string name : {"-e", "--csv", "--jsonl"}) {
      if (app_.count(name) > 1) usage_error(name + " can be given only once");
    }
    take_operands();
    if (wants_help_) flags_.help = synopsis + help_.substr(1) + '\n' + footer + '\n';
    return std::move(flags_);
  }

 private:
  void declare_flags() {
    group("The program");
    value("-e", "TEXT", flags_.expression, "run TEXT and print its value");
    value("--lang", "LANGUAGE", flags_.language, "the program's language");
    value("--dialect", "FILE", flags_.dialect, "its language, as a TOML dialect file");
    values("--plugin", "FILE.so", flags_.plugins, "load a language written in C++; repeatable");
    values("--load", "FILE", flags_.loads, "run FILE first and see its names; repeatable");
    values("-D", "NAME=VALUE", flags_.definitions, "set a variable; repeatable");
    values("--data", "FILE", flags_.data, "a variable for each member of a JSON object");
    values("--table", "NAME=FILE", flags_.tables, "a CSV or JSON file as a list of records");
    value("--encoding", "ENCODING", flags_.encoding, "of files, or of the table alone (default: UTF-8)");

    group("What to do");
    flag("--print", flags_.print, "print the value of the last statement");
    flag("--check", flags_.check, "parse and compile only");
    value("--schema", "FILE", flags_.schema, "with --check: check a rule against a JSON Schema");
    values("--dump", "STAGE", flags_.dumps, "show the tree, bytecode, ir or asm");
    flag("--no-jit", flags_.no_jit, "make no machine code");

    group("Rows and records");
    value("--csv", "FILE", flags_.csv, "run the program for each row; - is stdin");
    value("--jsonl", "FILE", flags_.jsonl, "the same for a JSON object on each line");
    value("--where", "EXPR", flags_.where, "keep only the rows for which EXPR is true");
    value("--column", "NAME", flags_.column, "the column for the program's value");
    values("--keep", "NAMES", flags_.keep, "the columns to write, as in a,b");
    value("--threads", "N", flags_.threads, "compute on N threads (default: 1)");

    group("CSV files");
    value("--separator", "C", flags_.separator, "the character between cells, or tab");
    value("--quotes", "QUOTING", flags_.quotes, "double, backslash or none");
    value("--decimal", "C", flags_.decimal, "the file's decimal mark: . or ,");
    value("--date-order", "ORDER", flags_.date_order, "of 01/02/2024: dmy, mdy or ymd");
    values("--text-columns", "NAMES", flags_.text_columns, "the columns that hold only texts");
    value("--header-row", "N", flags_.header_row, "the row that names the columns; 0 for none");
    flag("--no-totals", flags_.no_totals, "the last row is data, whatever it adds up to");

    group("Limits");
    value("--max-time", "SECONDS", flags_.max_time, "wall-clock time (default: none)");
    value("--max-steps", "N", flags_.max_steps, "calls and turns of loops (default: none)");
    value("--max-memory", "SIZE", flags_.max_memory, "bytes, or with K, M or G (default: 4G)");
    value("--max-depth", "N", flags_.max_depth, "calls in progress (default: 200000)");
    values("--allow-read", "DIR", flags_.readable_folders,
           "scripts read only below DIR (default: /); repeatable");
    values("--allow-write", "DIR", flags_.writable_folders,
           "scripts may write below DIR (default: nowhere); repeatable");

    group("About xeval");
    flag("-h,--help", wants_help_, "show this text");
    flag("--version", flags_.version, "show the version");
    flag("--languages", flags_.languages, "list the languages and their extensions");
  }

  // The scripts in completion/ read the help, so its layout is ours: CLI11's changes with its version.
  void group(const std::string& title) { help_ += '\n' + title + ":\n"; }

  void describe(const std::string& usage, const char* help) {
    constexpr std::size_t width = 22;
    help_ += "  " + usage;
    help_ +=
        usage.size() < width ? std::string(width - usage.size(), ' ') : '\n' + std::string(2 + width, ' ');
    (help_ += help) += '\n';
  }

  void flag(const char* name, bool& target, const char* help) {
    describe(name, help);
    app_.add_flag(name, target, help)->disable_flag_override();
  }

  // The last value wins, so that an alias or a wrapper script can be overruled.
  void value(const char* name, const char* type, std::optional<std::string>& target, const char* help) {
    const auto store = [&target](const CLI::results_t& words) {
      target = with_brackets(words).back();
      return true;
    };
    describe(std::string(name) + ' ' + type, help);
    app_.add_option(name, store, help)->type_name(type)->take_last();
  }

  void values(const char* name, const char* type, std::vector<std::string>& target, const char* help) {
    const auto store = [&target](const CLI::results_t& words) {
      target = with_brackets(words);
      return true;
    };
    describe(std::string(name) + ' ' + type, help);
    app_.add_option(name, store, help)->type_name(type)->take_all();
  }

  // CLI11 would take the word after `--flag=` as its value.
  void refuse_empty_values(std::span<const char* const> words) const {
    for (std::size_t i = 0; i < words.size(); ++i) {
      const std::string word = words[i];
      if (!word.starts_with('-') || word == "-" || word == "--") return;
      const std::string name = word.substr(0, word.find('='));
      const CLI::Option* option = app_.get_option_no_throw(name);
      if (option == nullptr || option->get_expected_min() == 0) continue;
      if (word == name + '=') usage_error(name + " needs a value");
      if (word == name) ++i;
    }
  }

  // CLI11 leaves unknown flags among the operands, ahead of the true ones.
  void take_operands() {
    std::vector<std::string> words = with_brackets(app_.remaining());
    if (!words.empty() && words.front() == "--") {
      words.erase(words.begin());
    } else if (!words.empty() && words.front().size() > 1 && words.front().starts_with('-')) {
      refuse_flag(words.front().substr(0, words.front().find('=')));
    }
    flags_.operands = std::move(words);
  }

  [[noreturn]] void refuse_flag(const std::string& name) const {
    std::vector<std::string> known;
    for (const CLI::Option* option : app_.get_options()) known.push_back(option->get_name());
    const std::string hint = library::did_you_mean(name, known);
    usage_error("there is no flag '" + name + "'" + (hint.empty() ? "; --help lists them" : hint));
  }

  CLI::App app_{"", "xeval"};
  Flags flags_;
  std::string help_;
  bool wants_help_ = false;
};

}  // namespace

Flags parse_flags(int argc, const char* const* argv) { return Parser().parse(argc, argv); }

void usage_error(std::string message) { throw Error(Error::Kind::usage, std::move(message)); }

}  // namespace xeval::cli
