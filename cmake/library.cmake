# The two targets that other projects link, whether they build xeval themselves or find it installed.

set(public_folders ${PROJECT_SOURCE_DIR}/api/include ${PROJECT_SOURCE_DIR}/engine/include)

function(xeval_publish target name)
  add_library(xeval::${name} ALIAS ${target})
  set_target_properties(${target} PROPERTIES EXPORT_NAME ${name})
  target_compile_features(${target} INTERFACE cxx_std_20)
  target_include_directories(${target} SYSTEM INTERFACE "$<BUILD_INTERFACE:${public_folders}>"
                                                        $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
endfunction()

# The layers as one archive, so that a user need know neither their names nor their order.
set(layers tables api ${XEVAL_GRAMMARS} engine)
list(TRANSFORM layers REPLACE ".+" "$<TARGET_OBJECTS:xeval_\\0>" OUTPUT_VARIABLE objects)
add_library(xeval_library STATIC ${objects})
set_target_properties(xeval_library PROPERTIES OUTPUT_NAME xeval LINKER_LANGUAGE CXX)
target_link_libraries(xeval_library PRIVATE ICU::i18n ICU::uc ICU::data Threads::Threads ${CMAKE_DL_LIBS})
if(TARGET asmjit::asmjit)
  target_link_libraries(xeval_library PRIVATE asmjit::asmjit)
endif()
xeval_publish(xeval_library xeval)

# For a language that is loaded at run time. It links nothing, since it takes its symbols from the program.
add_library(xeval_plugin INTERFACE)
target_link_libraries(xeval_plugin INTERFACE taocpp::pegtl)
xeval_publish(xeval_plugin plugin)
