// A library of the system that is loaded while the program runs, and stays until it ends.

#pragma once

#include <dlfcn.h>

namespace xeval::core::platform {

class SharedLibrary {
 public:
  explicit SharedLibrary(const char* name) : handle_(dlopen(name, RTLD_LAZY | RTLD_LOCAL)) {}

  /// Null if the library or the symbol is missing.
  void* find(const char* symbol) const { return handle_ != nullptr ? dlsym(handle_, symbol) : nullptr; }

 private:
  void* handle_;
};

}  // namespace xeval::core::platform
