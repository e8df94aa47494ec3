# The CUDA back end's own source, compiled as C++ against a stand-in for the runtime. A test that links these
# objects gets them in place of the library's, and so has two GPUs on any machine.
# Thrust must be the system's (libthrust-dev): the toolkit's own brings the real runtime's headers with it.
file(GLOB kernels CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/kernels/cuda/*.cu)
set_source_files_properties(${kernels} PROPERTIES LANGUAGE CXX)
file(GLOB host_code CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/kernels/cuda/*.cpp)
list(FILTER host_code EXCLUDE REGEX "/absent[.]cpp$")
add_library(taut_stand_in OBJECT ${kernels} ${host_code} runtime.cpp warp.cpp)
taut_compile_options(taut_stand_in)
target_compile_options(taut_stand_in PRIVATE -O0 -UNDEBUG -fno-strict-aliasing -Wno-unknown-pragmas)
target_compile_definitions(taut_stand_in PRIVATE TAUT_NO_FORCED_INLINING THRUST_DEVICE_SYSTEM=THRUST_DEVICE_SYSTEM_CPP)
target_include_directories(taut_stand_in PRIVATE . ${PROJECT_BINARY_DIR}/layers/cuda)
target_link_libraries(taut_stand_in PUBLIC taut_core)
