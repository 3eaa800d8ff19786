#include "engine/platform/process.hpp"

#include <malloc.h>
#include <pthread.h>

#include <atomic>
#include <cstdlib>
#include <mutex>

namespace xeval::core::platform {
namespace {

std::mutex process_mutex;
Forks forks_so_far;
std::atomic<bool> is_dedicated = false;

void before_fork() {
  process_mutex.lock();
  ++forks_so_far.count;
}

void after_fork_in_parent() { process_mutex.unlock(); }

void after_fork_in_child() {
  ++forks_so_far.generation;
  process_mutex.unlock();
}

// At start-up, since a fork could come in the middle of doing it on first use.
[[maybe_unused]] const int fork_handlers =
    pthread_atfork(before_fork, after_fork_in_parent, after_fork_in_child);

}  // namespace

ProcessLock::ProcessLock() { process_mutex.lock(); }
ProcessLock::~ProcessLock() { process_mutex.unlock(); }

Forks forks(const ProcessLock& /*held*/) { return forks_so_far; }

DeferredCancellation::DeferredCancellation() {
  pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &earlier_state_);
}
DeferredCancellation::~DeferredCancellation() { pthread_setcancelstate(earlier_state_, nullptr); }

std::optional<std::string> environment_variable(const std::string& name) {
  // The system would read the name only as far as a NUL, and so find another.
  const char* value = name.find('\0') == std::string::npos ? std::getenv(name.c_str()) : nullptr;
  if (value == nullptr) return {};
  return value;
}

void dedicate_process() { is_dedicated = true; }

std::string test_setting(const char* name) {
  return is_dedicated ? environment_variable(name).value_or("") : "";
}

// glibc keeps twice the largest block that it has mapped and freed. Setting that by mallopt would stop it
// adapting.
void let_malloc_keep([[maybe_unused]] std::size_t bytes) {
#ifdef __GLIBC__
  if (!is_dedicated) return;
  void* volatile block = std::malloc(bytes / 2);
  std::free(block);
#endif
}

void trim_malloc() {
#ifdef __GLIBC__
  if (is_dedicated) malloc_trim(0);
#endif
}

}  // namespace xeval::core::platform
