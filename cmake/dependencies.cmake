# The system's libraries.

find_package(pegtl 3.2 REQUIRED)
find_package(Boost 1.74 REQUIRED)
find_package(fmt REQUIRED)
find_package(Threads REQUIRED)

# Loading ICU's shared libraries takes longer than all the rest of a short run, so prefer its archives.
block()
  set(CMAKE_FIND_LIBRARY_SUFFIXES .a .so)
  find_package(ICU REQUIRED COMPONENTS i18n uc data)
endblock()
