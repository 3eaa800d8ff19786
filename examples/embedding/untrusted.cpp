// Scripts from strangers, under limits. Whatever one does, the host goes on and the next finds a clean slate.

#include <iostream>
#include <string>
#include <xeval/xeval.hpp>

namespace {

struct Submission {
  const char* language;
  const char* text;
};

constexpr Submission submissions[] = {
    {"gura", "println(range(1, 101).sum())"},
    {"gura", "try { while (true) {} } catch { println('caught') }"},
    {"dict", "s := 'x'; while true do s := s + s; end;"},
    {"calc", "f(n) = 1 + f(n + 1); f(0)"},
    {"calc", "9^9^9^9"},
    {"gura", "repeat { print('spam') }"},
    {"gura", "import(secrets)"},
    {"elena", "console writeLine:(6 * 7)."},
};

std::string judge(const Submission& submission) {
  // An engine costs microseconds, so each script gets its own. With no grants it reads nothing outside.
  xeval::Engine engine({.limits = {.seconds = 5, .steps = 1'000'000, .memory = 16 << 20, .depth = 200}});

  std::string output;
  engine.on_output([&](std::string_view text) {
    if (output.size() + text.size() > 1000) throw xeval::Error(xeval::Error::Kind::limit, "too much output");
    output += text;
  });

  const xeval::Result<xeval::Value> result = engine.try_eval(submission.language, submission.text);
  if (result) return "printed " + output;
  const bool is_limit = result.error().kind() == xeval::Error::Kind::limit;
  return (is_limit ? "stopped: " : "failed: ") + result.error().message() + '\n';
}

}  // namespace

int main() {
  for (const Submission& submission : submissions) std::cout << judge(submission);
}
