# Lets `ctest` be typed here, at the root, after `cmake -B build && cmake --build build`.

if(NOT EXISTS build/CTestTestfile.cmake)
  message(FATAL_ERROR "There are no tests in build/. Run: cmake -B build && cmake --build build")
endif()
subdirs(build)
