file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(xeval ${sources})
target_link_libraries(xeval PRIVATE xeval_api CLI11::CLI11)
set_target_properties(xeval PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
set_source_files_properties(main.cpp PROPERTIES COMPILE_DEFINITIONS XEVAL_VERSION="${PROJECT_VERSION}")

# Loading and relocating shared libraries would be most of a short run.
if(NOT XEVAL_SANITIZE)
  set(quick_start -static-libstdc++ -static-libgcc -no-pie LINKER:--gc-sections LINKER:--as-needed)
  check_linker_flag(CXX "${quick_start}" XEVAL_CAN_START_QUICKLY)
  if(XEVAL_CAN_START_QUICKLY)
    target_link_options(xeval PRIVATE ${quick_start})
  endif()
endif()
