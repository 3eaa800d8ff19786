# The targets that other projects link, whether they build xeval themselves or find it installed.

set(public_folders ${PROJECT_SOURCE_DIR}/api/include ${PROJECT_SOURCE_DIR}/engine/include)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS cmake/public_symbols.list)
file(READ cmake/public_symbols.list public_symbols)

function(xeval_publish target name)
  add_library(xeval::${name} ALIAS ${target})
  set_target_properties(${target} PROPERTIES EXPORT_NAME ${name})
  target_compile_features(${target} INTERFACE cxx_std_20)
  target_include_directories(${target} SYSTEM INTERFACE "$<BUILD_INTERFACE:${public_folders}>"
                                                        $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
endfunction()

set(layers c_api tables api ${XEVAL_GRAMMARS} engine)
list(TRANSFORM layers REPLACE ".+" "$<TARGET_OBJECTS:xeval_\\0_pic>" OUTPUT_VARIABLE pic_objects)
set(pic_libraries Threads::Threads ${CMAKE_DL_LIBS})

set(XEVAL_LINKS_ASMJIT FALSE)
if(TARGET asmjit::asmjit)
  get_target_property(asmjit_type asmjit::asmjit TYPE)
  if(asmjit_type STREQUAL "STATIC_LIBRARY")
    include(cmake/asmjit_object.cmake)
    list(APPEND pic_objects ${asmjit_objects})
  else()
    set(XEVAL_LINKS_ASMJIT TRUE)
    list(APPEND pic_libraries asmjit::asmjit)
  endif()
endif()

include(cmake/xeval-icu.cmake)
_xeval_add_icu(${XEVAL_PREFERS_ICU_ARCHIVES})

# A C compiler does not link the C++ runtime by itself.
set(cxx_runtime ${CMAKE_CXX_IMPLICIT_LINK_LIBRARIES})
list(FILTER cxx_runtime INCLUDE REGEX "^(stdc\\+\\+|c\\+\\+|m)$")

# The layers as one archive, so that a user need know neither their names nor their order.
add_library(xeval_library STATIC ${pic_objects})
target_link_libraries(xeval_library PRIVATE xeval::icu ${pic_libraries})
foreach(library IN LISTS cxx_runtime)
  target_link_libraries(xeval_library INTERFACE $<$<LINK_LANGUAGE:C>:${library}>)
endforeach()
xeval_publish(xeval_library xeval)

# The C++ interface may change its layout with each minor version, so the soname has that too.
add_library(xeval_shared SHARED ${pic_objects})
target_link_libraries(xeval_shared PRIVATE xeval::icu ${pic_libraries})
set(version_script ${PROJECT_BINARY_DIR}/libxeval.map)
file(CONFIGURE OUTPUT ${version_script} CONTENT "{\nglobal:\n${public_symbols}  xeval_*;\nlocal:\n  *;\n};\n")
target_link_options(xeval_shared PRIVATE LINKER:--version-script=${version_script} LINKER:--gc-sections
                                         LINKER:-Bsymbolic-functions)
set_target_properties(xeval_shared PROPERTIES VERSION ${PROJECT_VERSION} LINK_DEPENDS ${version_script}
                                              SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
xeval_publish(xeval_shared shared)

set_target_properties(xeval_library xeval_shared PROPERTIES OUTPUT_NAME xeval LINKER_LANGUAGE CXX)
if(TARGET xeval_asmjit_object)
  add_dependencies(xeval_library xeval_asmjit_object)
  add_dependencies(xeval_shared xeval_asmjit_object)
endif()

# They cost a second compilation of everything, so a build that is not for installing makes them only on demand.
if(NOT XEVAL_INSTALL OR XEVAL_SANITIZE OR CMAKE_BUILD_TYPE STREQUAL "Quick")
  set_target_properties(xeval_library xeval_shared PROPERTIES EXCLUDE_FROM_ALL ON)
endif()

# Puts all of the library into a target of this project, with ICU's archives where there are any.
function(xeval_link_whole target)
  target_sources(${target} PRIVATE ${pic_objects})
  target_link_libraries(${target} PRIVATE ICU::i18n ICU::uc ICU::data ${pic_libraries})
  if(TARGET xeval_asmjit_object)
    set_source_files_properties(${PROJECT_BINARY_DIR}/asmjit/asmjit.o PROPERTIES GENERATED ON)
    add_dependencies(${target} xeval_asmjit_object)
  endif()
endfunction()

# For a language that is loaded at run time. It links nothing, since it takes its symbols from the program.
add_library(xeval_plugin INTERFACE)
target_link_libraries(xeval_plugin INTERFACE taocpp::pegtl)
xeval_publish(xeval_plugin plugin)
