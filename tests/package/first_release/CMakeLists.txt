cmake_minimum_required(VERSION 3.25)
project(pebble LANGUAGES CXX)

if(NOT TARGET xeval::plugin)
  find_package(xeval REQUIRED)
endif()

add_library(pebble MODULE pebble.cpp)
target_link_libraries(pebble PRIVATE xeval::plugin)
set_target_properties(pebble PROPERTIES PREFIX "")
