# `./dev bench embed` builds this. It needs Lua's library, which nothing else does.
find_package(Lua 5.4 EXACT QUIET)
if(LUA_FOUND)
  add_executable(bench_embed EXCLUDE_FROM_ALL embed.cpp rules.cpp)
  target_include_directories(bench_embed SYSTEM PRIVATE ${LUA_INCLUDE_DIR})

  # Lua is linked statically where it can be, as xeval is.
  find_library(LUA_ARCHIVE liblua5.4.a)
  target_link_libraries(bench_embed PRIVATE xeval_api "$<IF:$<BOOL:${LUA_ARCHIVE}>,${LUA_ARCHIVE},${LUA_LIBRARY}>" ${CMAKE_DL_LIBS})
  set_target_properties(bench_embed PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endif()

# For `./dev bench python`.
add_executable(bench_shared EXCLUDE_FROM_ALL shared.cpp)
target_link_libraries(bench_shared PRIVATE xeval::shared)
set_target_properties(bench_shared PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
