cmake_minimum_required(VERSION 3.25)
project(xeval VERSION 0.1.0 LANGUAGES CXX)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Release, Debug or Quick" FORCE)
endif()

file(GLOB all_grammars RELATIVE ${PROJECT_SOURCE_DIR}/grammars CONFIGURE_DEPENDS grammars/*/CMakeLists.txt)
list(TRANSFORM all_grammars REPLACE "/CMakeLists.txt" "")
set(XEVAL_GRAMMARS "" CACHE STRING "The folders of grammars/ to build; empty for all")
if(NOT XEVAL_GRAMMARS)
  set(XEVAL_GRAMMARS ${all_grammars})
endif()
option(XEVAL_TESTS "Build the tests" ON)
option(XEVAL_WERROR "Treat warnings as errors" OFF)
set(XEVAL_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

include(cmake/options.cmake)
include(cmake/dependencies.cmake)

add_subdirectory(engine)
foreach(grammar IN LISTS XEVAL_GRAMMARS)
  add_subdirectory(grammars/${grammar})
endforeach()
