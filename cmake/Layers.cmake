# Warnings and sanitizers, for everything that this project compiles.
function(taut_compile_options target)
  set(warnings -Wall -Wextra -Wshadow -Wno-missing-field-initializers)
  if(TAUT_WERROR)
    list(APPEND warnings -Werror)
    target_compile_options(${target} PRIVATE $<$<COMPILE_LANGUAGE:CUDA>:--Werror=all-warnings>)
  endif()
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_compile_definitions(${target} PRIVATE TAUT_OWN_SOURCE) # See taut/evaluator.hpp.
  target_compile_options(${target} PRIVATE "$<$<COMPILE_LANGUAGE:CXX>:${warnings}>")
  # Most of a file's compile time goes on its headers, so a unity build compiles a target's files as one. Highway's
  # include themselves, and stay apart.
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${TAUT_UNITY} UNITY_BUILD_BATCH_SIZE 0)
  # GCC then takes each file for a header, and warns of its private types.
  set_target_properties(${target} PROPERTIES UNITY_BUILD_CODE_BEFORE_INCLUDE
    "#ifndef __clang__\n#pragma GCC diagnostic ignored \"-Wsubobject-linkage\"\n#endif")
  get_target_property(apart ${target} SOURCES)
  list(FILTER apart INCLUDE REGEX "_simd[.]cpp$|[.]cu$")
  if(apart)
    set_source_files_properties(${apart} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
  endif()
  if(TAUT_SANITIZE)
    # The checks left out double the time, and find little that AddressSanitizer does not.
    set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all
                   -fno-sanitize=null,vptr,object-size,pointer-overflow $<$<CXX_COMPILER_ID:Clang>:-fno-sanitize=function>)
    target_compile_definitions(${target} PRIVATE TAUT_SANITIZED)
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

# taut_layer(NAME [SOURCE...]) makes this folder the static library taut_NAME. With no sources named, it takes
# every .cpp file in the folder and below.
function(taut_layer name)
  set(sources ${ARGN})
  if(NOT sources)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  endif()
  add_library(taut_${name} STATIC ${sources})
  set_target_properties(taut_${name} PROPERTIES POSITION_INDEPENDENT_CODE ON)
  taut_compile_options(taut_${name})
  taut_expose_headers(taut_${name} ${name})
endfunction()

# Optimising less where time does not go keeps a clean build short. Level 1 is for code that only steers, and
# level 2 for loops that want no more than vectorising.
function(taut_optimise level)
  foreach(target ${ARGN})
    if(TARGET ${target})
      target_compile_options(${target} PRIVATE "$<$<CONFIG:Release>:-O${level};-ftree-vectorize>")
    endif()
  endforeach()
endfunction()
