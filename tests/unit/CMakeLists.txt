# Each folder here becomes the program test_<folder>. One named after a grammar links that grammar and api/
# links them all. Any other links the engine alone, which shows that the engine needs no grammar.

# The command builds without Catch2, but the suite does not pass without it.
find_package(Catch2 QUIET)
if(NOT Catch2_FOUND OR Catch2_VERSION VERSION_LESS 2.13)
  add_test(NAME unit COMMAND ${CMAKE_COMMAND} -E echo "The unit tests need Catch2 2.13 or later.")
  set_tests_properties(unit PROPERTIES WILL_FAIL ON)
  return()
endif()
if(Catch2_VERSION VERSION_GREATER_EQUAL 3)
  include_directories(SYSTEM BEFORE catch3)
endif()

# Tests take longer to compile than to run.
add_compile_options(-O0)

# Catch2's main is slow to compile, so use the one that is installed with it if there is one. Debian's needs libstdc++.
if(TARGET Catch2::Catch2WithMain AND (NOT XEVAL_HAS_LIBCXX OR Catch2_VERSION VERSION_GREATER_EQUAL 3))
  set(catch_main Catch2::Catch2WithMain)
else()
  file(CONFIGURE OUTPUT main.cpp CONTENT "#define CATCH_CONFIG_MAIN\n#include <catch2/catch.hpp>\n")
  add_library(catch_main STATIC ${CMAKE_CURRENT_BINARY_DIR}/main.cpp)
  target_link_libraries(catch_main PUBLIC Catch2::Catch2)
  set(catch_main catch_main)
endif()

file(GLOB_RECURSE all_sources RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS *.cpp)
list(TRANSFORM all_sources REPLACE "/.*" "" OUTPUT_VARIABLE folders)
list(REMOVE_DUPLICATES folders)

foreach(folder IN LISTS folders)
  if(folder STREQUAL "api")
    set(layer xeval_tables)
  elseif(folder IN_LIST XEVAL_GRAMMARS)
    set(layer xeval_${folder})
  elseif(IS_DIRECTORY ${PROJECT_SOURCE_DIR}/grammars/${folder})
    continue()
  else()
    set(layer xeval_engine)
  endif()

  set(sources ${all_sources})
  list(FILTER sources INCLUDE REGEX "^${folder}/")
  add_executable(test_${folder} ${sources})
  xeval_batch_by_folder(test_${folder})
  target_sources(test_${folder} PRIVATE ../dedicated_process.cpp)
  target_link_libraries(test_${folder} PRIVATE ${layer} ${catch_main} Boost::headers Threads::Threads)
  set_target_properties(test_${folder} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  add_test(NAME unit/${folder} COMMAND test_${folder} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
endforeach()

# The kernel's tests are the ones that reach every opcode, so they also run as machine code.
add_test(NAME unit/kernel/forced COMMAND test_kernel)
set_tests_properties(unit/kernel/forced PROPERTIES ENVIRONMENT XEVAL_JIT=forced)
