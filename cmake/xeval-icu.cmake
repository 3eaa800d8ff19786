# Defines xeval::icu: the ICU that was found, in the form that suits whatever links it. This file is installed too.
#
# A program gets the archives, since loading the shared libraries takes longer than all the rest of a short run. A
# library cannot, since the archives need not be position-independent.

function(_xeval_add_icu prefers_archives)
  get_filename_component(folder ${ICU_UC_LIBRARY_RELEASE} DIRECTORY)
  set(for_programs "")
  set(for_libraries "")
  foreach(part i18n uc data)
    list(APPEND for_programs ${folder}/libicu${part}.a)
    list(APPEND for_libraries ${folder}/libicu${part}.so)
  endforeach()
  if(NOT prefers_archives OR NOT EXISTS ${folder}/libicuuc.a)
    set(for_programs ${for_libraries})
  endif()
  add_library(xeval::icu INTERFACE IMPORTED)
  set_property(TARGET xeval::icu PROPERTY INTERFACE_LINK_LIBRARIES
               "$<IF:$<STREQUAL:$<TARGET_PROPERTY:TYPE>,EXECUTABLE>,${for_programs},${for_libraries}>")
endfunction()
