# These run on the scenes of the schemes' tests.
set(scenes ${PROJECT_SOURCE_DIR}/tests/schemes/support.cpp)
taut_test(evaluator on_host_test.cpp ${scenes})
target_link_libraries(test_evaluator PRIVATE taut::taut)

if(TARGET taut_cuda_runtime)
  taut_test(evaluator_on_gpu in_kernel_test.cu ${scenes})
  target_link_libraries(test_evaluator_on_gpu PRIVATE taut::taut)
  set_tests_properties(evaluator_on_gpu PROPERTIES LABELS gpu SKIP_REGULAR_EXPRESSION "SKIPPED")
endif()
