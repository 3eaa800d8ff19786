file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(xeval ${sources})
target_link_libraries(xeval PRIVATE $<TARGET_OBJECTS:xeval_api> xeval_api CLI11::CLI11 ${CMAKE_DL_LIBS})
set_target_properties(xeval PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
set_source_files_properties(main.cpp PROPERTIES COMPILE_DEFINITIONS XEVAL_VERSION="${PROJECT_VERSION}")

# A plugin may call any of the public interface, which is why all of api/ is linked in above.
set(exports ${CMAKE_CURRENT_SOURCE_DIR}/exports.list)
target_link_options(xeval PRIVATE LINKER:--dynamic-list=${exports})
set_property(TARGET xeval PROPERTY LINK_DEPENDS ${exports})

# Loading and relocating shared libraries would be most of a short run.
if(NOT XEVAL_SANITIZE)
  set(quick_start -static-libstdc++ -static-libgcc -no-pie LINKER:--gc-sections LINKER:--as-needed)
  check_linker_flag(CXX "${quick_start}" XEVAL_CAN_START_QUICKLY)
  if(XEVAL_CAN_START_QUICKLY)
    target_link_options(xeval PRIVATE ${quick_start})
  endif()
endif()
