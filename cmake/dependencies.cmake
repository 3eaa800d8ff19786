# The system's libraries.

find_package(pegtl 3.2 REQUIRED)
find_package(Boost 1.74 REQUIRED)
find_package(fmt REQUIRED)
if(fmt_VERSION VERSION_GREATER_EQUAL 12)
  add_compile_definitions(FMT_DEPRECATED_HEAVY_CORE) # Else <fmt/core.h> lacks fmt::format.
endif()
find_package(Threads REQUIRED)

# Up to version 19 libc++ shows std::jthread only on request, and it lacks a class that Boost 1.74 would derive from.
include(CheckCXXSymbolExists)
check_cxx_symbol_exists(_LIBCPP_VERSION version XEVAL_HAS_LIBCXX)
if(XEVAL_HAS_LIBCXX)
  add_compile_definitions(_LIBCPP_ENABLE_EXPERIMENTAL BOOST_NO_CXX98_FUNCTION_BASE)
endif()

if(XEVAL_CLI)
  find_package(CLI11 2.1 REQUIRED)
endif()

# Loading ICU's shared libraries takes longer than all the rest of a short run, so prefer its archives. Those of
# a distribution need libstdc++.
set(XEVAL_PREFERS_ICU_ARCHIVES FALSE)
block(PROPAGATE ICU_VERSION XEVAL_PREFERS_ICU_ARCHIVES)
  if(NOT XEVAL_HAS_LIBCXX)
    set(XEVAL_PREFERS_ICU_ARCHIVES TRUE)
    set(CMAKE_FIND_LIBRARY_SUFFIXES .a .so)
  endif()
  find_package(ICU REQUIRED COMPONENTS i18n uc data)
endblock()
string(REGEX MATCH "^[0-9]+" icu_major "${ICU_VERSION}")

# Of these two only the headers are needed. cctz itself is loaded when a script first names a time zone.
find_path(RAPIDJSON_INCLUDE_DIR rapidjson/reader.h REQUIRED)
find_path(CCTZ_INCLUDE_DIR cctz/time_zone.h REQUIRED)

# Elsewhere, and without XEVAL_JIT, the interpreters do all the work.
set(XEVAL_BACK_END "")
if(XEVAL_JIT AND CMAKE_SIZEOF_VOID_P EQUAL 8)
  if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|amd64|AMD64)$")
    set(XEVAL_BACK_END x64)
  elseif(CMAKE_SYSTEM_PROCESSOR MATCHES "^(aarch64|arm64|ARM64)$")
    set(XEVAL_BACK_END arm64)
  endif()
endif()
if(XEVAL_BACK_END)
  find_package(asmjit REQUIRED)
endif()
