# Built only on request, by ./dev bench formulas and ./dev bench columns.

set(XEVAL_EXPRTK_HEADER "" CACHE FILEPATH "ExprTk's header, for the target bench_formulas_with_exprtk")

add_library(bench_formula_objects OBJECT EXCLUDE_FROM_ALL formulas.cpp)
target_link_libraries(bench_formula_objects PUBLIC xeval_api muparser)

add_executable(bench_formulas EXCLUDE_FROM_ALL exprtk.cpp)
target_link_libraries(bench_formulas PRIVATE bench_formula_objects)

# It is a target of its own, so that a run without ExprTk does not throw its object away.
if(XEVAL_EXPRTK_HEADER)
  add_executable(bench_formulas_with_exprtk EXCLUDE_FROM_ALL exprtk.cpp)
  target_compile_definitions(bench_formulas_with_exprtk PRIVATE EXPRTK_HEADER="${XEVAL_EXPRTK_HEADER}")
  target_compile_options(bench_formulas_with_exprtk PRIVATE -w)
  target_link_libraries(bench_formulas_with_exprtk PRIVATE bench_formula_objects)
endif()

add_executable(bench_columns EXCLUDE_FROM_ALL columns.cpp)
target_link_libraries(bench_columns PRIVATE xeval_api)
