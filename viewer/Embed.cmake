# taut_embed(TARGET NAME PART PATTERN) gives the target the header embedded_NAME.hpp: an array of that name
# with a pair for each text file that matches, of its PART (NAME or NAME_WLE, as for get_filename_component)
# and its content.
function(taut_embed target name part pattern)
  file(GLOB files CONFIGURE_DEPENDS ${pattern})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${files})
  list(LENGTH files count)
  set(entries "")
  foreach(file IN LISTS files)
    get_filename_component(key ${file} ${part})
    file(READ ${file} content)
    string(APPEND entries "    {\"${key}\", R\"embedded(${content})embedded\"},\n")
  endforeach()
  set(folder ${PROJECT_BINARY_DIR}/embedded)
  file(CONFIGURE OUTPUT ${folder}/embedded_${name}.hpp @ONLY CONTENT [[
#pragma once
#include <array>
#include <string_view>
#include <utility>
inline constexpr std::array<std::pair<std::string_view, std::string_view>, @count@> embedded_@name@ = {{
@entries@}};
]])
  target_include_directories(${target} SYSTEM PRIVATE ${folder})
endfunction()
