// Ctrl-C while Python waits for native code.
//
// Python's handler of SIGINT only leaves a note, which its main thread reads between two instructions. So for
// the time of a run on that thread, ours stands in front of it.

#pragma once

#include <atomic>
#include <csignal>

#include "python/native/python.hpp"

namespace xeval::python {

/// On any thread but the main one it does nothing.
class Interrupts {
 public:
  /// Ctrl-C interrupts the engine, if there is one.
  explicit Interrupts(Engine* engine = nullptr);
  Interrupts(const Interrupts&) = delete;
  Interrupts& operator=(const Interrupts&) = delete;
  ~Interrupts();

  /// For a loop that runs without the GIL: throws what Python's handler raises, if Ctrl-C was pressed.
  void check() {
    if (has_come_.load(std::memory_order_relaxed)) [[unlikely]] {
      run_handler();
    }
  }

  static void set_main_thread(unsigned long thread);

 private:
  static void on_signal(int signal, siginfo_t* details, void* context);
  void run_handler();

  Engine* engine_;
  Interrupts* outer_ = nullptr;
  bool is_listening_ = false;
  std::atomic<bool> has_come_ = false;
};

}  // namespace xeval::python
