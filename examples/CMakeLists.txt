# A project of your own that uses taut. Copy this folder anywhere, and configure it with one of
#
#   cmake -S . -B build -DCMAKE_PREFIX_PATH=PREFIX     where taut is installed
#   cmake -S . -B build -DTAUT_GIT=URL                 to fetch taut, and build it with the project
cmake_minimum_required(VERSION 3.22)
project(taut_examples LANGUAGES CXX)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()

include(CheckLanguage)
check_language(CUDA)
if(CMAKE_CUDA_COMPILER)
  if(NOT DEFINED CMAKE_CUDA_ARCHITECTURES)
    set(CMAKE_CUDA_ARCHITECTURES 75)
  endif()
  enable_language(CUDA)
endif()

if(TAUT_GIT)
  include(FetchContent)
  FetchContent_Declare(taut GIT_REPOSITORY ${TAUT_GIT} GIT_TAG main)
  FetchContent_MakeAvailable(taut)
else()
  find_package(taut 0.1 REQUIRED)
endif()

add_executable(upsample upsample.cpp)
target_link_libraries(upsample PRIVATE taut::taut)

if(CMAKE_CUDA_COMPILER)
  # CMake knows nvcc's flag for C++20, which the headers need, from 3.25.2 on.
  if(CMAKE_VERSION VERSION_LESS 3.25.2)
    set(CMAKE_CUDA20_STANDARD_COMPILE_OPTION -std=c++20)
    set(CMAKE_CUDA20_EXTENSION_COMPILE_OPTION -std=c++20)
  endif()
  foreach(example on_gpu in_kernel)
    add_executable(${example} ${example}.cu)
    set_target_properties(${example} PROPERTIES CUDA_STANDARD 20)
    target_link_libraries(${example} PRIVATE taut::taut)
  endforeach()
endif()
