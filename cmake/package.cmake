# What `cmake --install` puts in place, and the Debian package that CPack makes of it.

include(CMakePackageConfigHelpers)

set(config_folder ${CMAKE_INSTALL_LIBDIR}/cmake/xeval)
set(pkgconfig_folder ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

install(TARGETS xeval_library xeval_shared xeval_plugin EXPORT xeval-targets)
install(EXPORT xeval-targets NAMESPACE xeval:: DESTINATION ${config_folder})
foreach(folder IN LISTS public_folders)
  install(DIRECTORY ${folder}/xeval TYPE INCLUDE)
endforeach()
if(XEVAL_CLI)
  install(TARGETS xeval)
endif()
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME copyright)
install(FILES CHANGELOG.md NOTICES.md DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(DIRECTORY ${PROJECT_BINARY_DIR}/notices/ DESTINATION ${CMAKE_INSTALL_DOCDIR})

math(EXPR next_icu_major "${icu_major} + 1")
set(libraries ${CMAKE_DL_LIBS} ${cxx_runtime})
set(development_packages libicu-dev tao-pegtl-dev)
if(XEVAL_LINKS_ASMJIT)
  list(APPEND libraries asmjit)
  list(APPEND development_packages libasmjit-dev)
endif()

# What is public stays compatible, so any later version will do for one that is asked for.
configure_file(cmake/xeval-config.cmake.in xeval-config.cmake @ONLY)
write_basic_package_version_file(xeval-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/xeval-config.cmake ${PROJECT_BINARY_DIR}/xeval-config-version.cmake
              cmake/xeval-icu.cmake DESTINATION ${config_folder})

# The paths start from the file's own folder, so they hold for `--prefix` and for an installation that is moved.
file(RELATIVE_PATH XEVAL_PC_HEADERS ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
list(TRANSFORM libraries PREPEND -l)
list(JOIN libraries " " XEVAL_PC_LIBRARIES)
foreach(name xeval xeval-shared)
  configure_file(cmake/${name}.pc.in ${name}.pc @ONLY)
  install(FILES ${PROJECT_BINARY_DIR}/${name}.pc DESTINATION ${pkgconfig_folder})
endforeach()

# A parent project has a package of its own.
if(NOT PROJECT_IS_TOP_LEVEL)
  return()
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_SOURCE_GENERATOR "")
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The xeval authors <maintainers@xeval.invalid>" CACHE STRING "The package's maintainer")
set(CPACK_PACKAGE_DESCRIPTION
    "The xeval command, and the libraries and headers that embed its\nlanguages in a C or C++ program.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION interpreters)

# What the binaries load is found by reading them. The rest is what a program needs to build with the library,
# whose calls into ICU carry its major version in their names.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
list(TRANSFORM development_packages REPLACE "libicu-dev"
     "libicu-dev (>= ${icu_major}), libicu-dev (<< ${next_icu_major}~)")
list(APPEND development_packages libcctz2 tzdata) # They are loaded for named time zones.
list(JOIN development_packages ", " CPACK_DEBIAN_PACKAGE_DEPENDS)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS libsleef3) # Formulas load it for their vector functions, if it is there.
include(CPack)
