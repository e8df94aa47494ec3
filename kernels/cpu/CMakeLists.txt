taut_layer(cpu)
target_link_libraries(taut_cpu PUBLIC taut_core hwy::hwy)
# Each target adds half a minute to the build, so x86 has AVX-512, AVX2 and scalar code. The kernels keep vectors
# in structs, which SVE's sizeless ones forbid; those processors use NEON.
target_compile_definitions(
  taut_cpu PUBLIC "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SSE4|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV)")
# Otherwise GCC copies a struct of vectors 16 bytes at a time, and the next load of a whole one stalls.
include(CheckCXXCompilerFlag)
check_cxx_compiler_flag(-mmove-max=512 TAUT_HAS_MOVE_MAX)
if(TAUT_HAS_MOVE_MAX)
  target_compile_options(taut_cpu PRIVATE -mmove-max=512 -mstore-max=512)
endif()
