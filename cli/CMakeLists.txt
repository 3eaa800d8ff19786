file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(xeval ${sources})
xeval_batch_by_folder(xeval)
xeval_precompile_headers(xeval)
xeval_compile_apart(flags.cpp) # CLI11 is slow to compile.
if(XEVAL_PIC_CLI)
  target_include_directories(xeval PRIVATE $<TARGET_PROPERTY:xeval_tables,INCLUDE_DIRECTORIES>)
  xeval_link_whole(xeval)
else()
  target_link_libraries(xeval PRIVATE $<TARGET_OBJECTS:xeval_api> xeval_tables)
endif()
target_link_libraries(xeval PRIVATE CLI11::CLI11 ${CMAKE_DL_LIBS})
set_target_properties(xeval PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# A plugin may call any of the public interface, which is why all of api/ is linked in above.
# The command has its own C++ runtime, and a thread must have one record of its exceptions.
set(exports ${CMAKE_CURRENT_BINARY_DIR}/exports.list)
file(CONFIGURE OUTPUT ${exports} CONTENT "{\n${public_symbols}  __cxa_get_globals;\n  __cxa_get_globals_fast;\n};\n")
target_link_options(xeval PRIVATE LINKER:--dynamic-list=${exports})
set_property(TARGET xeval PROPERTY LINK_DEPENDS ${exports})

# Loading and relocating shared libraries would be most of a short run. But libc++ tells types apart by address, so
# with that the command and its plugins must share one copy.
if(NOT XEVAL_SANITIZE AND NOT XEVAL_HAS_LIBCXX)
  set(quick_start -static-libstdc++ -static-libgcc -no-pie LINKER:--gc-sections LINKER:--as-needed)
  check_linker_flag(CXX "${quick_start}" XEVAL_CAN_START_QUICKLY)
  if(XEVAL_CAN_START_QUICKLY)
    target_link_options(xeval PRIVATE ${quick_start})
  endif()
  if(XEVAL_HAS_lld)
    target_link_options(xeval PRIVATE LINKER:--icf=safe)
  endif()
endif()

xeval_trim_icu_data(xeval)

# The symbols lie beside the command, where debuggers and profilers find them.
if(CMAKE_BUILD_TYPE STREQUAL "Release" AND CMAKE_OBJCOPY AND NOT XEVAL_SANITIZE)
  set(symbols $<TARGET_FILE:xeval>.debug)
  add_custom_command(TARGET xeval POST_BUILD
    COMMAND ${CMAKE_OBJCOPY} --only-keep-debug $<TARGET_FILE:xeval> ${symbols}
    COMMAND ${CMAKE_OBJCOPY} --strip-all --add-gnu-debuglink=${symbols} $<TARGET_FILE:xeval>)
endif()

# The prompt's line editor. As shared libraries, it and its own would slow the start of every script.
find_path(LIBEDIT_INCLUDE_DIR histedit.h REQUIRED)
target_include_directories(xeval SYSTEM PRIVATE ${LIBEDIT_INCLUDE_DIR})
foreach(name edit tinfo bsd md)
  find_library(LIBEDIT_${name} NAMES lib${name}.a ${name})
  if(LIBEDIT_${name} OR name STREQUAL "edit")
    target_link_libraries(xeval PRIVATE ${LIBEDIT_${name}})
  endif()
endforeach()

configure_file(xeval.1.in xeval.1 @ONLY)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/xeval.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES completion/xeval.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME xeval)
install(FILES completion/xeval.fish DESTINATION ${CMAKE_INSTALL_DATADIR}/fish/vendor_completions.d)

# zsh looks in the first of these below /usr/local, and Debian's in the second below /usr.
foreach(folder site-functions vendor-completions)
  install(FILES completion/_xeval DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/${folder})
endforeach()
