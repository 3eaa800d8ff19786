# ICU's data would be three quarters of the command, nearly all of it for locales, which nothing here uses. So a target
# that links ICU's archives gets a copy with only these items, which the linker then takes in place of ICU's own.

function(xeval_trim_icu_data target)
  set(icu_items
      [[^[^/]*\.cnv$]] [[^cnvalias\.icu$]]           # --encoding
      [[^coll/(root\.res|res_index\.res|ucadata\.icu)$]]  # the order of text in a spreadsheet
      [[^nfkc(_cf)?\.nrm$]]                          # normal forms
      [[^u(names|layout|emoji)\.icu$]]               # \N{…} and \p{…} in patterns
      [[^brkitr/(root\.res|res_index\.res|char\.brk|word\.brk)$]])  # \X and \b in patterns

  find_program(ICUPKG icupkg PATH_SUFFIXES sbin)
  get_target_property(icu_archive ICU::data IMPORTED_LOCATION_RELEASE)
  if(NOT ICUPKG OR NOT CMAKE_OBJCOPY OR NOT icu_archive MATCHES "\\.a$")
    return()
  endif()

  set(folder ${CMAKE_CURRENT_BINARY_DIR}/icu)
  set(package icudt${icu_major}l)
  list(JOIN icu_items "|" wanted)
  file(CONFIGURE OUTPUT icu/wanted.txt CONTENT "${wanted}\n" @ONLY)

  # The archive holds one object, whose only content is the package. The tables of X11's compound text go too: they are
  # large, and serve a clipboard and no file.
  add_custom_command(OUTPUT ${folder}/${package}_dat.o DEPENDS ${icu_archive} ${folder}/wanted.txt
    WORKING_DIRECTORY ${folder} VERBATIM
    COMMAND ${CMAKE_AR} x ${icu_archive} ${package}_dat.o
    COMMAND ${CMAKE_OBJCOPY} --dump-section .rodata=${package}.dat ${package}_dat.o
    COMMAND ${ICUPKG} --list ${package}.dat | grep -Evf wanted.txt > unwanted.txt
    COMMAND ${ICUPKG} --list ${package}.dat | grep ^icu-internal-compound >> unwanted.txt
    COMMAND ${ICUPKG} --ignore-deps --remove unwanted.txt ${package}.dat
    COMMAND ${CMAKE_OBJCOPY} --update-section .rodata=${package}.dat ${package}_dat.o)
  target_sources(${target} PRIVATE ${folder}/${package}_dat.o)
endfunction()
