# One program holds every fuzz target. Without libFuzzer it is compiled but not linked, so that it cannot go stale.

add_library(fuzz_targets OBJECT targets.cpp mutations.cpp ../dedicated_process.cpp)
target_link_libraries(fuzz_targets PUBLIC xeval_tables)
target_compile_options(fuzz_targets PRIVATE -O0)

if(XEVAL_SANITIZE MATCHES "fuzzer")
  add_executable(fuzz)
  target_link_libraries(fuzz PRIVATE fuzz_targets)
  target_link_options(fuzz PRIVATE -fsanitize=fuzzer)
  set_target_properties(fuzz PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

  # Tracing comparisons would slow every run, and the seeds already hold each keyword.
  list(TRANSFORM XEVAL_GRAMMARS PREPEND xeval_ OUTPUT_VARIABLE grammar_layers)
  foreach(layer xeval_headers xeval_engine xeval_api xeval_tables ${grammar_layers})
    target_compile_options(${layer} PRIVATE -O1 -fno-sanitize-coverage=trace-cmp)
  endforeach()
endif()
