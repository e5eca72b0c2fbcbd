# loadline_embed(TARGET FUNCTION FILE...) builds files of any content into a target, and defines
#
#   EmbeddedFiles loadline::FUNCTION();
#
# which lists them in the order given (service/embedded.hpp). The caller declares that function.
# A FILE is a path, named by its last part, or NAME=PATH. A change to one recompiles only the list.
function(loadline_embed target function)
  set(entries "")
  foreach(path IN LISTS ARGN)
    cmake_path(GET path FILENAME name)
    if(NOT IS_ABSOLUTE "${path}" AND path MATCHES "^([^=]+)=(.+)$")
      set(name ${CMAKE_MATCH_1})
      set(path ${CMAKE_MATCH_2})
    endif()
    cmake_path(ABSOLUTE_PATH path)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${path})
    file(READ ${path} hex HEX)
    string(REGEX REPLACE ".." "\\\\x\\0" escaped "${hex}")
    string(APPEND entries "      {\"${name}\", \"${escaped}\"sv},\n")
  endforeach()
  set(source ${CMAKE_CURRENT_BINARY_DIR}/generated/${function}.cpp)
  file(CONFIGURE OUTPUT ${source} @ONLY CONTENT [[
#include "service/embedded.hpp"

namespace loadline {
EmbeddedFiles @function@() {
  using namespace std::string_view_literals;
  static constexpr EmbeddedFile kFiles[] = {
@entries@  };
  return kFiles;
}
}  // namespace loadline
]])
  target_sources(${target} PRIVATE ${source})
  set_source_files_properties(${source} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
endfunction()
