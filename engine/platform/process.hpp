// Being a guest in another program's process: its forks, the cancelling of its threads, and its environment.
//
// This folder has the engine's only calls of the system, and includes no other folder.

#pragma once

#include <cstddef>
#include <cstdint>
#include <exception>
#include <optional>
#include <string>

namespace xeval::core::platform {

/// Guards the little that all engines share. A fork waits for it, so a child never finds it taken.
class ProcessLock {
 public:
  ProcessLock();
  ProcessLock(const ProcessLock&) = delete;
  ProcessLock& operator=(const ProcessLock&) = delete;
  ~ProcessLock();
};

struct Forks {
  std::uint64_t count = 0;       ///< Rises at each fork, in the parent and in the child.
  std::uint64_t generation = 0;  ///< Rises only in the child.
};

Forks forks(const ProcessLock& held);

/// In a catch block: whether this is the exception by which `pthread_cancel` or `pthread_exit` ends a thread.
inline bool is_cancelling() { return !std::current_exception(); }

/// That exception aborts the process unless it flies on. So every `catch (...)` that a host's code can throw
/// into either rethrows or starts with this.
inline void rethrow_if_cancelled() {
  if (is_cancelling()) throw;
}

/// Puts off the cancelling of this thread, for code that no exception can leave.
class DeferredCancellation {
 public:
  DeferredCancellation();
  DeferredCancellation(const DeferredCancellation&) = delete;
  DeferredCancellation& operator=(const DeferredCancellation&) = delete;
  ~DeferredCancellation();

 private:
  int earlier_state_ = 0;
};

std::optional<std::string> environment_variable(const std::string& name);

/// Says that the process exists to run xeval. The next two functions do nothing in any other.
void dedicate_process();

/// The value of an environment variable by which xeval itself is tested, or else an empty string.
std::string test_setting(const char* name);

/// Has the C library give the free parts of its heap back to the system.
void trim_malloc();

/// Has it keep about so many free bytes, where it would give them back at once and soon fault them in again.
void let_malloc_keep(std::size_t bytes);

}  // namespace xeval::core::platform
