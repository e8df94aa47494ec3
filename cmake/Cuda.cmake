# Enables CUDA if it is wanted and there is a toolkit. Then, and only then, there is a target taut_cuda_runtime.
if(NOT TAUT_CUDA)
  return()
endif()

# The toolkit's installer leaves nvcc off the PATH.
find_program(TAUT_NVCC nvcc HINTS ENV CUDA_PATH PATHS /usr/local/cuda PATH_SUFFIXES bin)
if(TAUT_NVCC AND NOT CMAKE_CUDA_COMPILER AND NOT DEFINED ENV{CUDACXX})
  set(ENV{CUDACXX} ${TAUT_NVCC})
endif()
include(CheckLanguage)
check_language(CUDA)
if(CMAKE_CUDA_COMPILER)
  find_package(CUDAToolkit 12 QUIET) # The first with C++20.
endif()
if(NOT CUDAToolkit_FOUND)
  message(STATUS "taut: no working CUDA toolkit of version 12 or later, so building for the CPU alone")
  return()
endif()

# The oldest target that CUDA 13 knows, with PTX that the driver compiles for any newer one.
if(NOT DEFINED CMAKE_CUDA_ARCHITECTURES AND NOT DEFINED ENV{CUDAARCHS})
  set(CMAKE_CUDA_ARCHITECTURES 75 CACHE STRING "The GPUs to compile for")
endif()
enable_language(CUDA)
if(CMAKE_VERSION VERSION_LESS 3.25.2)
  set(CMAKE_CUDA20_STANDARD_COMPILE_OPTION -std=c++20)
  set(CMAKE_CUDA20_EXTENSION_COMPILE_OPTION -std=c++20)
endif()
set(CMAKE_CUDA_STANDARD 20)

add_library(taut_cuda_runtime INTERFACE)
string(TOLOWER "${CMAKE_CUDA_RUNTIME_LIBRARY}" runtime)
if(runtime STREQUAL "shared")
  target_link_libraries(taut_cuda_runtime INTERFACE CUDA::cudart)
else()
  target_link_libraries(taut_cuda_runtime INTERFACE CUDA::cudart_static)
endif()
