# The system's libraries.

find_package(pegtl 3.2 REQUIRED)
find_package(Boost 1.74 REQUIRED)
find_package(fmt REQUIRED)
find_package(CLI11 2.1 REQUIRED)
find_package(Threads REQUIRED)

# Only the headers of toml++ are used. Its library would bring in the shared libstdc++, which is slow to load.
if("elam" IN_LIST XEVAL_GRAMMARS)
  find_path(TOMLPLUSPLUS_INCLUDE_DIR toml++/toml.h REQUIRED)
endif()

# Loading ICU's shared libraries takes longer than all the rest of a short run, so prefer its archives.
block()
  set(CMAKE_FIND_LIBRARY_SUFFIXES .a .so)
  find_package(ICU REQUIRED COMPONENTS i18n uc data)
endblock()
