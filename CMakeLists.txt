cmake_minimum_required(VERSION 3.22)
project(taut VERSION 0.1.0 DESCRIPTION "Smooth surfaces, sampled at memory speed" LANGUAGES CXX)

option(TAUT_CUDA "Build the CUDA back end, if there is a toolkit" ON)
option(TAUT_SHARED "Make taut a shared library, which can be installed" ${PROJECT_IS_TOP_LEVEL})
option(TAUT_PYTHON "Build the Python package; pip turns this on" OFF)
option(TAUT_TESTS "Build the tests" OFF)
option(TAUT_BENCH "Build the benchmarks beside other libraries; bench/run installs those" OFF)
option(TAUT_WERROR "Treat warnings as errors" OFF)
option(TAUT_SANITIZE "Build with AddressSanitizer and UBSan" OFF)
# Compiling each layer as one file is quicker from clean, and slower after an edit. So a developer's build, which
# is one with tests, does not, unless -DTAUT_UNITY says.
if(NOT DEFINED TAUT_UNITY)
  if(TAUT_TESTS)
    set(TAUT_UNITY OFF)
  else()
    set(TAUT_UNITY ON)
  endif()
endif()

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
  endif()
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

include(cmake/Dependencies.cmake)
include(cmake/Cuda.cmake)
include(cmake/Layers.cmake)
include(cmake/Modules.cmake)

add_library(taut_headers INTERFACE)
# taut/evaluator.hpp finds the kernels' maths as taut/detail, which is a link here and a copy once installed.
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/include/taut)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/kernels/core ${PROJECT_BINARY_DIR}/include/taut/detail SYMBOLIC)
set(TAUT_PUBLIC_INCLUDES
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/host/include> $<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/include>)
target_include_directories(taut_headers INTERFACE ${TAUT_PUBLIC_INCLUDES})

# A layer may include only those before it here.
add_subdirectory(kernels)
set(TAUT_HOST_LAYERS base scene geo schemes exact engine analysis mesh render io diagnostics)
foreach(layer ${TAUT_HOST_LAYERS})
  add_subdirectory(host/${layer})
endforeach()
include(cmake/Library.cmake)
foreach(layer host/plugins/gdal host/plugins/occt host/cli viewer)
  add_subdirectory(${layer})
endforeach()

taut_optimise(1 taut_cli taut_program taut_scene taut_geo taut_diagnostics taut_gl taut_ui taut-view)
taut_optimise(2 taut_base taut_schemes taut_exact taut_engine taut_analysis taut_mesh taut_render taut_io
              taut_document taut_display taut_interaction)
if(TAUT_SANITIZE)
  # Even in a debug build, or the tests would spend minutes in these.
  target_compile_options(taut_core PRIVATE -O1)
  target_compile_options(taut_cpu PRIVATE -O1)
endif()

add_custom_target(programs)
add_dependencies(programs taut_program modules)
if(TARGET taut-view)
  add_dependencies(programs taut-view)
endif()

if(TAUT_SHARED)
  include(cmake/Install.cmake)
endif()

if(TAUT_PYTHON)
  add_subdirectory(host/python)
endif()

if(TAUT_BENCH)
  add_subdirectory(bench)
endif()

if(TAUT_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
