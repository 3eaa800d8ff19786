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
  foreach(layer xeval_engine xeval_api xeval_tables ${grammar_layers})
    target_compile_options(${layer} PRIVATE -O1 -fno-sanitize-coverage=trace-cmp)
    target_precompile_headers(${layer} PRIVATE <algorithm> <cmath> <functional> <map> <unordered_map> <variant>
                              <fmt/core.h> <engine/vm/native.hpp>)
  endforeach()

  # These are compiled with options of their own.
  set_source_files_properties(
    ${PROJECT_SOURCE_DIR}/engine/vm/interpreter.cpp ${PROJECT_SOURCE_DIR}/engine/library/number/exact/big_int.cpp
    ${PROJECT_SOURCE_DIR}/engine/text/fmt.cpp TARGET_DIRECTORY xeval_engine PROPERTIES SKIP_PRECOMPILE_HEADERS ON)
endif()
