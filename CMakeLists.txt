cmake_minimum_required(VERSION 3.25)
project(xeval VERSION 0.1.0 LANGUAGES CXX DESCRIPTION "One fast, sandboxed engine for many expression languages")

# Inside another project only the library is built, and in the way that project chooses.
if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Release, Debug or Quick" FORCE)
endif()

set(XEVAL_GRAMMARS "" CACHE STRING "The folders of grammars/ to build beside elam; empty for all")
option(XEVAL_CLI "Build the xeval command" ${PROJECT_IS_TOP_LEVEL})
option(XEVAL_TESTS "Build the tests, which need the command" ${PROJECT_IS_TOP_LEVEL})
option(XEVAL_INSTALL "Let `cmake --install` install xeval" ${PROJECT_IS_TOP_LEVEL})
option(XEVAL_WERROR "Treat warnings as errors" OFF)
set(XEVAL_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

if(NOT XEVAL_GRAMMARS)
  file(GLOB XEVAL_GRAMMARS RELATIVE ${PROJECT_SOURCE_DIR}/grammars CONFIGURE_DEPENDS grammars/*/CMakeLists.txt)
  list(TRANSFORM XEVAL_GRAMMARS REPLACE "/CMakeLists.txt" "")
endif()

# The public interface stands on the dialects.
list(APPEND XEVAL_GRAMMARS elam)
list(REMOVE_DUPLICATES XEVAL_GRAMMARS)

include(GNUInstallDirs)
include(cmake/options.cmake)
include(cmake/dependencies.cmake)

add_subdirectory(engine)
foreach(grammar IN LISTS XEVAL_GRAMMARS)
  add_subdirectory(grammars/${grammar})
endforeach()
add_subdirectory(api)
include(cmake/library.cmake)

if(XEVAL_CLI)
  add_subdirectory(cli)
endif()
if(XEVAL_INSTALL)
  include(cmake/package.cmake)
endif()
if(XEVAL_TESTS AND XEVAL_CLI)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(bench/embed)
endif()
