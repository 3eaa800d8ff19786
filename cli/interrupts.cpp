#include "cli/interrupts.hpp"

#include <poll.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>

#include "cli/output.hpp"

namespace xeval::cli {
namespace {

// These are global because a signal handler uses them.
std::atomic<Engine*> watched = nullptr;
std::atomic<bool> was_interrupted = false;

void interrupt(int /*signal*/) {
  was_interrupted = true;
  watched.load()->interrupt();
}

// The signal is let in only during the wait, so it cannot slip between the test and the sleep.
void wait_for_input() {
  sigset_t blocked;
  sigset_t usual;
  sigemptyset(&blocked);
  sigaddset(&blocked, SIGINT);
  sigprocmask(SIG_BLOCK, &blocked, &usual);
  pollfd request{STDIN_FILENO, POLLIN, 0};
  while (!was_interrupted && ppoll(&request, 1, nullptr, &usual) < 0 && errno == EINTR) {
  }
  sigprocmask(SIG_SETMASK, &usual, nullptr);
}

std::size_t read_unless_interrupted(std::span<char> buffer) {
  flush_output();
  wait_for_input();
  if (was_interrupted) throw Error(Error::Kind::limit, "the run was interrupted");
  return read_input(buffer);
}

}  // namespace

Interrupts::Interrupts(Engine& engine) {
  watched = &engine;
  engine.on_input(read_unless_interrupted);
  struct sigaction action {};
  action.sa_handler = interrupt;
  sigaction(SIGINT, &action, &previous_);
}

Interrupts::~Interrupts() {
  sigaction(SIGINT, &previous_, nullptr);
  watched.exchange(nullptr)->on_input(read_input);
}

bool Interrupts::happened() const { return was_interrupted; }

void Interrupts::forget() { was_interrupted = false; }

}  // namespace xeval::cli
