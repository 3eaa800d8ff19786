# Compiler options, and the functions that declare a layer.

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)

if(PROJECT_IS_TOP_LEVEL)
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
  # Quick builds fastest, with assertions on: it is for the edit and test cycle.
  set(CMAKE_CXX_FLAGS_QUICK "-O0")

  find_program(CCACHE ccache)
  if(CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
    # Without the setting, ccache passes over whatever uses a precompiled header.
    set(CMAKE_CXX_COMPILER_LAUNCHER env CCACHE_SLOPPINESS=pch_defines,time_macros ${CCACHE})
  endif()
endif()

# Fusing a multiply with an add would make results depend on the processor.
add_compile_options(-Wall -Wextra -Wno-missing-field-initializers -ffp-contract=off)
# GCC would merge the two halves of a Value into one move, which stalls (see Value::assign).
add_compile_options($<$<CXX_COMPILER_ID:GNU>:-fno-tree-slp-vectorize>)
# To GCC, a source that is included in a batch is a header, in which private types are suspect.
add_compile_options($<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
# Since version 13 it takes an object of the heap for a part of the temporary Value that points to it.
add_compile_options($<$<AND:$<CXX_COMPILER_ID:GNU>,$<VERSION_GREATER_EQUAL:$<CXX_COMPILER_VERSION>,13>>:-Wno-dangling-reference>)
# The dispatch loop has an attribute that is for GCC alone.
add_compile_options($<$<CXX_COMPILER_ID:Clang>:-Wno-unknown-attributes>)
# So that the objects do not depend on where the checkout lies.
add_compile_options(-fmacro-prefix-map=${PROJECT_SOURCE_DIR}/=)
# So that the linker can drop what nothing calls, and merge what is alike.
add_compile_options(-ffunction-sections -fdata-sections)
if(XEVAL_WERROR)
  add_compile_options(-Werror)
endif()
if(XEVAL_SANITIZE)
  add_compile_options(-fsanitize=${XEVAL_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer -g1)
  add_link_options(-fsanitize=${XEVAL_SANITIZE})
endif()

# The default linker takes several times as long as these.
include(CheckLinkerFlag)
foreach(linker lld gold)
  check_linker_flag(CXX -fuse-ld=${linker} XEVAL_HAS_${linker})
  if(XEVAL_HAS_${linker})
    add_link_options(-fuse-ld=${linker})
    break()
  endif()
endforeach()

# Most of a file's compile time goes to headers and templates that its neighbours need too. So the sources of a
# folder are compiled in batches, and two files of one folder cannot give a private function the same name.
function(xeval_batch_by_folder target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${XEVAL_UNITY} UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    cmake_path(ABSOLUTE_PATH source)
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(RELATIVE_PATH folder BASE_DIRECTORY ${PROJECT_SOURCE_DIR})
    string(MAKE_C_IDENTIFIER ${folder} group)
    math(EXPR count_${group} "${count_${group}} + 1")
    math(EXPR batch "(${count_${group}} - 1) / 12")
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group}_${batch})
  endforeach()
endfunction()

# Keeps the files that match out of their batches.
function(xeval_compile_apart)
  file(GLOB sources CONFIGURE_DEPENDS ${ARGN})
  set_source_files_properties(${sources} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
endfunction()

# For the code of the libraries. No program may replace a function of theirs, so their calls can be inlined.
function(xeval_position_independent target)
  set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON VISIBILITY_INLINES_HIDDEN ON)
  target_compile_options(${target} PRIVATE -fno-semantic-interposition -fno-plt)
  # Else two plugins that each hold xeval would share some of its variables, and not the others.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-fno-gnu-unique>)
endfunction()

# A third of a batch's time goes to the standard headers, so they are compiled once for each kind of code.
if(XEVAL_UNITY)
  file(CONFIGURE OUTPUT headers.cpp CONTENT "")
  foreach(headers xeval_headers xeval_headers_pic)
    add_library(${headers} OBJECT EXCLUDE_FROM_ALL ${PROJECT_BINARY_DIR}/headers.cpp)
    target_precompile_headers(${headers} PRIVATE <algorithm> <array> <bit> <bitset> <charconv> <chrono> <cmath>
      <deque> <functional> <map> <memory> <optional> <span> <string> <unordered_map> <variant> <vector>)
  endforeach()
  xeval_position_independent(xeval_headers_pic)
endif()

# A second argument of `_pic` is for a target that is position-independent.
function(xeval_precompile_headers target)
  if(XEVAL_UNITY)
    target_precompile_headers(${target} REUSE_FROM xeval_headers${ARGN})
    target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-fpch-preprocess>)  # For ccache.
  endif()
endfunction()

# Optimises these files in every build, which the precompiled headers need not suit.
function(xeval_always_optimise)
  set_source_files_properties(${ARGN} PROPERTIES COMPILE_OPTIONS -O2 SKIP_PRECOMPILE_HEADERS ON)
endfunction()

# The same sources as a layer's, as the objects NAME_pic for the libraries. The command and the tests keep their own,
# which are a little faster, and which alone report warnings and appear in compile_commands.json.
function(xeval_add_pic_objects layer)
  get_target_property(sources ${layer} SOURCES)
  add_library(${layer}_pic OBJECT EXCLUDE_FROM_ALL ${sources})
  target_include_directories(${layer}_pic SYSTEM PRIVATE $<TARGET_PROPERTY:${layer},INCLUDE_DIRECTORIES>)
  target_compile_definitions(${layer}_pic PRIVATE $<TARGET_PROPERTY:${layer},COMPILE_DEFINITIONS>)
  set_target_properties(${layer}_pic PROPERTIES UNITY_BUILD ${XEVAL_UNITY} UNITY_BUILD_MODE GROUP
                                                EXPORT_COMPILE_COMMANDS OFF)
  xeval_position_independent(${layer}_pic)
  xeval_precompile_headers(${layer}_pic _pic)
endfunction()

# A static library of every source file below the current folder, linked to the layers it may use.
function(xeval_layer name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  add_library(${name} STATIC EXCLUDE_FROM_ALL ${sources})
  target_include_directories(${name} PUBLIC ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/engine/include
                                            ${PROJECT_SOURCE_DIR}/api/include)
  target_link_libraries(${name} PUBLIC ${ARGN})
  xeval_batch_by_folder(${name})
  xeval_precompile_headers(${name})

  # At the end of the folder's CMakeLists.txt, when the layer has all its settings.
  cmake_language(EVAL CODE "cmake_language(DEFER CALL xeval_add_pic_objects ${name})")
endfunction()
