# Warnings and sanitizers, for everything that this project compiles.
function(taut_compile_options target)
  set(warnings -Wall -Wextra -Wshadow -Wno-missing-field-initializers)
  if(TAUT_WERROR)
    list(APPEND warnings -Werror)
    target_compile_options(${target} PRIVATE $<$<COMPILE_LANGUAGE:CUDA>:--Werror=all-warnings>)
  endif()
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_compile_options(${target} PRIVATE "$<$<COMPILE_LANGUAGE:CXX>:${warnings}>")
  if(TAUT_SANITIZE)
    set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
    target_compile_options(${target} PRIVATE "$<$<COMPILE_LANGUAGE:CXX>:${sanitizers}>")
    target_link_options(${target} PUBLIC ${sanitizers})
  endif()
endfunction()

# Lets the target, and whatever links it, write #include "NAME/file.hpp" for this folder's headers.
# A link in the build tree stands for the folder, so that its siblings stay out of reach: a layer that
# includes one that it does not link fails to compile.
function(taut_expose_headers target name)
  set(root ${PROJECT_BINARY_DIR}/layers/${name})
  file(MAKE_DIRECTORY ${root})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${root}/${name} SYMBOLIC)
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${root}>)
endfunction()

# taut_layer(NAME SOURCE...) makes this folder the static library taut_NAME.
function(taut_layer name)
  add_library(taut_${name} STATIC ${ARGN})
  set_target_properties(taut_${name} PROPERTIES POSITION_INDEPENDENT_CODE ON)
  taut_compile_options(taut_${name})
  taut_expose_headers(taut_${name} ${name})
endfunction()
