cmake_minimum_required(VERSION 3.25)
project(xeval VERSION 0.1.0 LANGUAGES CXX)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Release, Debug or Quick" FORCE)
endif()

set(XEVAL_GRAMMARS "" CACHE STRING "The folders of grammars/ to build; empty for all, or none")
option(XEVAL_TESTS "Build the tests" ON)
option(XEVAL_WERROR "Treat warnings as errors" OFF)
set(XEVAL_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

if(XEVAL_GRAMMARS STREQUAL "none")
  set(XEVAL_GRAMMARS "")
elseif(NOT XEVAL_GRAMMARS)
  file(GLOB XEVAL_GRAMMARS RELATIVE ${PROJECT_SOURCE_DIR}/grammars CONFIGURE_DEPENDS grammars/*/CMakeLists.txt)
  list(TRANSFORM XEVAL_GRAMMARS REPLACE "/CMakeLists.txt" "")
endif()

include(cmake/options.cmake)
include(cmake/dependencies.cmake)

add_subdirectory(engine)
foreach(grammar IN LISTS XEVAL_GRAMMARS)
  add_subdirectory(grammars/${grammar})
endforeach()
add_subdirectory(api)
add_subdirectory(cli)

if(XEVAL_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
