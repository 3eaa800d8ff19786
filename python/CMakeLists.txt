# The module xeval._native. backend.py packs it into a wheel, with the package and the command.

execute_process(COMMAND ${XEVAL_PYTHON} -c "import sysconfig; print(sysconfig.get_path('include'))"
                OUTPUT_VARIABLE python_headers OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
if(NOT EXISTS ${python_headers}/Python.h)
  message(FATAL_ERROR "There is no Python.h in ${python_headers}. On Debian, install python3-dev.")
endif()

file(GLOB sources CONFIGURE_DEPENDS native/*.cpp)
add_library(xeval_python MODULE ${sources})
set_target_properties(xeval_python PROPERTIES OUTPUT_NAME _native PREFIX "" SUFFIX .abi3.so CXX_VISIBILITY_PRESET hidden)
target_include_directories(xeval_python PRIVATE $<TARGET_PROPERTY:xeval_api,INCLUDE_DIRECTORIES>)
target_include_directories(xeval_python SYSTEM PRIVATE ${python_headers})
target_compile_definitions(xeval_python PRIVATE Py_LIMITED_API=0x030B0000)
xeval_position_independent(xeval_python)
xeval_batch_by_folder(xeval_python)
xeval_link_whole(xeval_python)
xeval_trim_icu_data(xeval_python)

# Only the entry is visible, so the module's ICU and C++ runtime cannot clash with those of another module. The unwinder
# stays shared, since the C library uses that one to end a thread.
set(version_script ${CMAKE_CURRENT_BINARY_DIR}/native.map)
file(CONFIGURE OUTPUT ${version_script} CONTENT "{\nglobal:\n  PyInit__native;\nlocal:\n  *;\n};\n")
target_link_options(xeval_python PRIVATE LINKER:--version-script=${version_script} LINKER:--gc-sections
                                         $<$<CONFIG:Release>:LINKER:--strip-all>)
if(XEVAL_CAN_START_QUICKLY)
  target_link_options(xeval_python PRIVATE -static-libstdc++)
endif()

# See native/icu_zone.cpp.
target_link_options(xeval_python PRIVATE LINKER:--wrap=__timezone,--wrap=tzname)
