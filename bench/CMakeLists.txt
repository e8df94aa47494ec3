find_package(benchmark REQUIRED)
add_executable(taut-cases cases.cpp)
taut_compile_options(taut-cases)
target_link_libraries(taut-cases PRIVATE taut_diagnostics benchmark::benchmark)

# taut and its peers in C++, behind one C interface that peers.py loads.
find_package(GSL REQUIRED)
find_library(TAUT_OPENSUBDIV osdCPU REQUIRED)
if(NOT TARGET taut_open_cascade)
  message(FATAL_ERROR "The benchmarks need Open CASCADE; bench/run installs it")
endif()
add_library(peers MODULE peer_gsl.cpp peer_occt.cpp peer_opensubdiv.cpp peer_taut.cpp)
taut_compile_options(peers)
set_target_properties(peers PROPERTIES PREFIX "" LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
target_link_libraries(peers PRIVATE taut::taut taut_open_cascade GSL::gsl ${TAUT_OPENSUBDIV})

add_custom_target(benchmarks)
add_dependencies(benchmarks taut-cases peers taut_program modules _core)
