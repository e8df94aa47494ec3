find_package(benchmark REQUIRED)
add_executable(taut-cases cases.cpp)
taut_compile_options(taut-cases)
target_link_libraries(taut-cases PRIVATE taut_diagnostics benchmark::benchmark)

# The peers that have no Python package, behind a C interface that races/native.py loads.
find_library(TAUT_ZIMG zimg REQUIRED)
if(NOT TARGET taut_open_cascade)
  message(FATAL_ERROR "The benchmarks need Open CASCADE; bench/run installs it")
endif()
add_library(peers MODULE peer_occt.cpp peer_zimg.cpp)
taut_compile_options(peers)
set_target_properties(peers PROPERTIES PREFIX "" LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
target_link_libraries(peers PRIVATE taut_open_cascade ${TAUT_ZIMG})

add_executable(taut-single-points single_points.cpp)
taut_compile_options(taut-single-points)
target_link_libraries(taut-single-points PRIVATE taut::taut taut_open_cascade)

add_custom_target(benchmarks)
add_dependencies(benchmarks taut-cases taut-single-points peers taut_program modules _core)
