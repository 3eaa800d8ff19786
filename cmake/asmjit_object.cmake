# Makes of asmjit's archive one object that can go into a shared library, and names it in `asmjit_objects`.
#
# Debian compiles the archive for programs. Such code is position-independent too, as long as every variable that it
# reaches lies in the same file and cannot be replaced by another file's. So all of asmjit's symbols become hidden,
# and `stderr`, the one variable of the C library's that it reads, gives way to a copy.

set(folder ${PROJECT_BINARY_DIR}/asmjit)
set(archive $<TARGET_FILE:asmjit::asmjit>)

# The linker gives a symbol the narrowest visibility that any object asks for.
file(CONFIGURE OUTPUT ${folder}/hide.sed CONTENT [[s/^\([^ ]*\) [A-Za-z] .*/.hidden \1/p]])
add_custom_command(OUTPUT ${folder}/asmjit.o DEPENDS ${archive} WORKING_DIRECTORY ${folder} VERBATIM
  COMMAND ${CMAKE_NM} --portability --defined-only --extern-only --quiet ${archive} | sed -nf hide.sed > hidden.s
  COMMAND ${CMAKE_CXX_COMPILER} -c -Wa,--noexecstack hidden.s
  COMMAND ${CMAKE_LINKER} -r --unique -o asmjit.o hidden.o --whole-archive ${archive}
  COMMAND ${CMAKE_OBJCOPY} --strip-debug --redefine-sym stderr=xeval_asmjit_stderr asmjit.o)
add_custom_target(xeval_asmjit_object DEPENDS ${folder}/asmjit.o)

file(CONFIGURE OUTPUT ${folder}/stderr.cpp CONTENT
     "#include <cstdio>\n[[gnu::visibility(\"hidden\")]] std::FILE* xeval_asmjit_stderr = stderr;\n")
add_library(xeval_asmjit_stderr OBJECT EXCLUDE_FROM_ALL ${folder}/stderr.cpp)
set_target_properties(xeval_asmjit_stderr PROPERTIES POSITION_INDEPENDENT_CODE ON)

set(asmjit_objects ${folder}/asmjit.o $<TARGET_OBJECTS:xeval_asmjit_stderr>)
