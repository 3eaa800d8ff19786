#include "python/native/interrupts.hpp"

#include <pthread.h>

namespace xeval::python {
namespace {

unsigned long main_thread = 0;
struct sigaction pythons_action;
std::atomic<Interrupts*> innermost = nullptr;
std::atomic<int> running_handlers = 0;  // The system may choose any thread for one.

// The thread that forks is the child's main one. If it was not the parent's, the runs of that one are gone.
void after_fork() {
  running_handlers = 0;
  if (std::exchange(main_thread, PyThread_get_thread_ident()) != PyThread_get_thread_ident() &&
      innermost.exchange(nullptr) != nullptr) {
    sigaction(SIGINT, &pythons_action, nullptr);
  }
}

}  // namespace

void Interrupts::set_main_thread(unsigned long thread) {
  main_thread = thread;
  pthread_atfork(nullptr, nullptr, after_fork);
}

Interrupts::Interrupts(Engine* engine) : engine_(engine) {
  if (PyThread_get_thread_ident() != main_thread) return;
  outer_ = innermost;
  if (outer_ == nullptr) {
    struct sigaction action {};
    sigaction(SIGINT, nullptr, &action);
    if (action.sa_handler == SIG_DFL || action.sa_handler == SIG_IGN) return;
    if (action.sa_sigaction != on_signal) pythons_action = action;
    action.sa_sigaction = on_signal;
    action.sa_flags |= SA_SIGINFO;
    sigaction(SIGINT, &action, nullptr);
  }
  is_listening_ = true;
  innermost = this;
}

Interrupts::~Interrupts() {
  if (!is_listening_) return;
  innermost = outer_;
  if (outer_ == nullptr) {
    // A host function may have set a handler of its own, which then stays.
    struct sigaction replaced {};
    sigaction(SIGINT, &pythons_action, &replaced);
    if (replaced.sa_sigaction != on_signal) sigaction(SIGINT, &replaced, nullptr);
  }
  while (running_handlers != 0) sched_yield();
}

void Interrupts::on_signal(int signal, siginfo_t* details, void* context) {
  ++running_handlers;
  // A library such as Polars puts a handler of the other form in front of Python's.
  if ((pythons_action.sa_flags & SA_SIGINFO) != 0) {
    pythons_action.sa_sigaction(signal, details, context);
  } else {
    pythons_action.sa_handler(signal);
  }
  for (Interrupts* run = innermost; run != nullptr; run = run->outer_) {
    run->has_come_ = true;
    if (run->engine_ != nullptr) run->engine_->interrupt();
  }
  --running_handlers;
}

void Interrupts::run_handler() {
  has_come_ = false;
  const WithGil gil;
  checked(PyErr_CheckSignals());
}

}  // namespace xeval::python
