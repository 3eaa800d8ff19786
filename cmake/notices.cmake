# Gathers in notices/ the copyright files of what NOTICES.md lists, for every package that xeval goes into.

file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/notices)
foreach(package libasmjit-dev libboost${Boost_VERSION_MAJOR}.${Boost_VERSION_MINOR}-dev libbsd-dev libcctz-dev
                libcli11-dev libedit-dev libfmt-dev libicu-dev libmd-dev libncurses-dev libstdc++6 libtomlplusplus-dev
                rapidjson-dev tao-pegtl-dev)
  if(EXISTS /usr/share/doc/${package}/copyright)
    file(COPY_FILE /usr/share/doc/${package}/copyright ${PROJECT_BINARY_DIR}/notices/${package}.copyright
         ONLY_IF_DIFFERENT)
  endif()
endforeach()
