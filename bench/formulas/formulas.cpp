// Times one evaluation, and compiling, of each formula in some files: xeval against muParser and ExprTk.
//
// The libraries take turns, formula by formula. A time is the least of several rounds in the thread's CPU
// time, and a figure is the geometric mean over a file. Every answer must agree with each peer's.

#include <muParser.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <ctime>
#include <fstream>
#include <numbers>
#include <optional>
#include <vector>

#include "contender.hpp"
#include "xeval/xeval.hpp"

namespace bench {
namespace {

constexpr int rounds = 15;
constexpr std::size_t turns = 10'000;
constexpr int compilations = 10;

/// It is a template so that each back end has a call site of its own, as each peer does.
template <bool Jit>
class Xeval final : public Contender {
 public:
  void compile(const std::string& text) override {
    formula_ = xeval::Formula::compile(text, names_, {.jit = Jit});
  }

  std::array<double, 2> repeat(std::size_t count) override {
    return repeat_with(count, [this] { return (*formula_)(values_); });
  }

 private:
  std::vector<std::string> names_{variable_names.begin(), variable_names.end()};
  std::optional<xeval::Formula> formula_;
};

class Muparser final : public Contender {
 public:
  Muparser() {
    for (std::size_t i = 0; i < values_.size(); ++i) parser_.DefineVar(variable_names.at(i), &values_.at(i));
    parser_.DefineConst("pi", std::numbers::pi);
    parser_.DefineConst("e", std::numbers::e);
    parser_.DefineFun("log", static_cast<double (*)(double)>(std::log));
  }

  // It compiles in its first evaluation.
  void compile(const std::string& text) override {
    try {
      parser_.SetExpr(text);
      parser_.Eval();
    } catch (const mu::ParserError& error) {
      throw std::runtime_error(error.GetMsg());
    }
  }

  std::array<double, 2> repeat(std::size_t count) override {
    return repeat_with(count, [this] { return parser_.Eval(); });
  }

 private:
  mu::Parser parser_;
};

struct Entrant {
  const char* name;
  std::unique_ptr<Contender> contender;

  // The least times for the present formula, in nanoseconds, and the sums of their logarithms for the file.
  double evaluating = 0;
  double compiling = 0;
  double evaluating_logs = 0;
  double compiling_logs = 0;
};

/// xeval's two back ends come first, and then the peers.
using Entrants = std::vector<Entrant>;
constexpr std::size_t first_peer = 2;

template <class Action>
double nanoseconds_for(const Action& action) {
  timespec start{};
  timespec end{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &start);
  action();
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &end);
  return 1e9 * static_cast<double>(end.tv_sec - start.tv_sec) +
         static_cast<double>(end.tv_nsec - start.tv_nsec);
}

bool is_close(double found, double wanted) {
  return found == wanted || (std::isnan(found) && std::isnan(wanted)) ||
         std::abs(found - wanted) <= 1e-9 * std::max(1.0, std::abs(wanted));
}

/// Whether xeval's answers are those of every peer.
bool check_answers(Entrants& entrants, const std::string& text) {
  bool agrees = true;
  for (std::size_t own = 0; own < first_peer; ++own) {
    const std::array<double, 2> found = entrants[own].contender->repeat(1);
    for (std::size_t peer = first_peer; peer < entrants.size(); ++peer) {
      const std::array<double, 2> wanted = entrants[peer].contender->repeat(1);
      if (std::ranges::equal(found, wanted, is_close)) continue;
      std::printf("%s: %s gave %.17g and %.17g, but %s gave %.17g and %.17g\n", text.c_str(),
                  entrants[own].name, found[0], found[1], entrants[peer].name, wanted[0], wanted[1]);
      agrees = false;
    }
  }
  return agrees;
}

/// Has the entrants do something in turn, and keeps the least time of each for one `count`th of it.
template <class Action>
void take_turns(Entrants& entrants, double Entrant::*least, double count, const Action& action) {
  for (Entrant& entrant : entrants) entrant.*least = INFINITY;
  for (int round = 0; round < rounds; ++round) {
    for (Entrant& entrant : entrants) {
      entrant.*least = std::min(entrant.*least, nanoseconds_for([&] { action(*entrant.contender); }) / count);
    }
  }
}

void time_formula(Entrants& entrants, const std::string& text) {
  take_turns(entrants, &Entrant::compiling, compilations, [&](Contender& contender) {
    for (int turn = 0; turn < compilations; ++turn) contender.compile(text);
  });
  take_turns(entrants, &Entrant::evaluating, 2 * turns,
             [](Contender& contender) { contender.repeat(turns); });
  for (Entrant& entrant : entrants) {
    entrant.evaluating_logs += std::log(entrant.evaluating);
    entrant.compiling_logs += std::log(entrant.compiling);
  }
}

void print_table(const Entrants& entrants, const char* title, double Entrant::*logs, double count) {
  std::printf("  %-28s%10s", title, "ns");
  for (std::size_t peer = first_peer; peer < entrants.size(); ++peer)
    std::printf("%10s", entrants[peer].name);
  for (const Entrant& entrant : entrants) {
    std::printf("\n    %-26s%10.1f", entrant.name, std::exp(entrant.*logs / count));
    for (std::size_t peer = first_peer; peer < entrants.size(); ++peer)
      std::printf("%10.2f", std::exp((entrant.*logs - entrants[peer].*logs) / count));
  }
  std::printf("\n");
}

bool run_file(Entrants& entrants, const std::string& path, bool shows_each) {
  std::ifstream file(path);
  if (!file) throw std::runtime_error("cannot read " + path);
  for (Entrant& entrant : entrants) entrant.evaluating_logs = entrant.compiling_logs = 0;
  bool agrees = true;
  int count = 0;
  for (std::string text; std::getline(file, text);) {
    if (text.ends_with('\r')) text.pop_back();
    if (text.empty() || text.starts_with('#')) continue;
    try {
      time_formula(entrants, text);
    } catch (const std::exception& error) {
      std::printf("%s is left out: %s\n", text.c_str(), error.what());
      agrees &= dynamic_cast<const xeval::Error*>(&error) == nullptr;
      continue;
    }
    agrees &= check_answers(entrants, text);
    ++count;
    if (!shows_each) continue;
    for (const Entrant& entrant : entrants) std::printf("%8.1f", entrant.evaluating);
    std::printf("  %s\n", text.c_str());
  }
  if (count == 0) throw std::runtime_error(path + " has no formulas");
  std::printf("%s: %d formulas\n", path.c_str(), count);
  print_table(entrants, "one evaluation", &Entrant::evaluating_logs, count);
  print_table(entrants, "compiling", &Entrant::compiling_logs, count);
  return agrees;
}

}  // namespace
}  // namespace bench

int main(int count, char** arguments) {
  using namespace bench;
  std::vector<std::string> paths(arguments + 1, arguments + count);
  const bool shows_each = std::erase(paths, "--each") > 0;
  if (paths.empty() || paths[0].starts_with("--")) {
    std::puts(
        "Usage: ./dev bench formulas [--exprtk HEADER] [--each] [FILE...]\n"
        "A file has one formula of a, b, c, x, y, z and w on each line. --each shows the times of every "
        "one.");
    return 2;
  }
  Entrants entrants;
  entrants.push_back({"xeval", std::make_unique<Xeval<true>>()});
  entrants.push_back({"xeval's interpreter", std::make_unique<Xeval<false>>()});
  entrants.push_back({"muParser", std::make_unique<Muparser>()});
  if (auto exprtk = make_exprtk()) entrants.push_back({"ExprTk", std::move(exprtk)});
  try {
    bool agrees = true;
    for (const std::string& path : paths) agrees &= run_file(entrants, path, shows_each);
    return agrees ? 0 : 1;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 2;
  }
}
