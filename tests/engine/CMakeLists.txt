# The tests of the kernels, the engine and what stands on it. Those of the fixture OnEachDevice run on every SIMD
# target and every GPU that the program finds.
file(GLOB suite CONFIGURE_DEPENDS *.cpp ../support/*.cpp ../kernels/*.cpp ../diagnostics/*.cpp
     ../analysis/measures_test.cpp ../analysis/sweeps_test.cpp)
list(FILTER suite EXCLUDE REGEX "/gpu_[a-z_]+[.]cpp$")
add_library(engine_suite OBJECT ${suite})
taut_compile_options(engine_suite)
target_compile_options(engine_suite PRIVATE -O0)
target_include_directories(engine_suite PRIVATE ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(engine_suite PUBLIC taut_diagnostics taut_cpu taut_cuda GTest::gtest)

taut_test(engine)
target_link_libraries(test_engine PRIVATE engine_suite)
set_tests_properties(engine PROPERTIES ENVIRONMENT GTEST_FILTER=-*/cuda*)

add_test(NAME engine_on_gpu COMMAND test_engine --gtest_brief=1 --gtest_filter=*/cuda0)
set_tests_properties(engine_on_gpu PROPERTIES LABELS gpu SKIP_REGULAR_EXPRESSION " 0 tests from")

# These steer the stand-in, and so run on it alone.
file(GLOB steering CONFIGURE_DEPENDS gpu_*.cpp)
taut_test(engine_on_stand_in ${steering})
target_link_libraries(test_engine_on_stand_in PRIVATE taut_stand_in engine_suite)
set_tests_properties(engine_on_stand_in PROPERTIES ENVIRONMENT GTEST_FILTER=*/cuda0:Gpu*)

add_subdirectory(evaluator)
