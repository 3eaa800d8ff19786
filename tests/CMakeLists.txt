# Tests are found by where they lie, so adding one changes no CMake file. docs/testing.md has the formats.

add_subdirectory(unit)
add_subdirectory(fuzz)

add_library(throwing_plugin MODULE cli/throwing_plugin.cpp)
target_link_libraries(throwing_plugin PRIVATE xeval::plugin)
set_target_properties(throwing_plugin PROPERTIES PREFIX "" LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter)

# The runner skips what needs a language that is not built, and says so by this code if that is everything.
function(xeval_script_test name)
  add_test(NAME ${name} COMMAND Python3::Interpreter -m tests.runner --xeval $<TARGET_FILE:xeval> ${ARGN}
           WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77)
endfunction()

file(GLOB script_folders RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS scripts/*)
foreach(folder IN LISTS script_folders)
  xeval_script_test(${folder} tests/${folder})
endforeach()
xeval_script_test(examples examples)
xeval_script_test(docs README.md CONTRIBUTING.md docs)

# The pages run these: each program of examples/embedding, and one that holds all their own C++ blocks.
file(GLOB_RECURSE pages CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/docs/*.md)
list(APPEND pages ${PROJECT_SOURCE_DIR}/README.md)
add_custom_command(OUTPUT blocks.cpp DEPENDS ${pages} runner/cpp.py WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
                   COMMAND Python3::Interpreter -m tests.runner.cpp ${CMAKE_CURRENT_BINARY_DIR}/blocks.cpp ${pages})
file(GLOB examples CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/examples/embedding/*.cpp)
foreach(source IN LISTS examples ITEMS ${CMAKE_CURRENT_BINARY_DIR}/blocks.cpp)
  cmake_path(GET source STEM name)
  add_executable(example_${name} ${source})
  target_compile_options(example_${name} PRIVATE -O0 -Wno-unused)
  target_link_libraries(example_${name} PRIVATE xeval_tables)
  set_target_properties(example_${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endforeach()

# A folder with files named test_*.py is a suite for Python's unittest.
file(GLOB python_folders RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS */test_*.py)
list(TRANSFORM python_folders REPLACE "/.*" "")
list(REMOVE_DUPLICATES python_folders)
list(REMOVE_ITEM python_folders cluster python)
if(NOT XEVAL_BACK_END)
  list(REMOVE_ITEM python_folders jit)
endif()
foreach(folder IN LISTS python_folders)
  add_test(NAME ${folder} COMMAND Python3::Interpreter -m unittest discover -s tests/${folder} -t .
           WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(${folder} PROPERTIES ENVIRONMENT "XEVAL=$<TARGET_FILE:xeval>;XEVAL_BACK_END=${XEVAL_BACK_END}")
endforeach()

# The Python package is tested as a user gets it: from its wheel. `./dev cluster` runs the suite of that name.
if(XEVAL_PYTHON)
  add_test(NAME python/install COMMAND ${XEVAL_PYTHON} -m tests.python.install ${PROJECT_BINARY_DIR}
           WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  add_test(NAME python COMMAND ${PROJECT_BINARY_DIR}/venv/bin/python -m unittest discover -s tests/python -t .
           WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(python/install PROPERTIES FIXTURES_SETUP wheel)
  set_tests_properties(python PROPERTIES FIXTURES_REQUIRED wheel)
endif()
