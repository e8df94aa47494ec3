find_package(GTest REQUIRED)

# taut_test(NAME SOURCE...) makes the GoogleTest program test_NAME, which CTest runs whole.
function(taut_test name)
  add_executable(test_${name} ${ARGN})
  taut_compile_options(test_${name})
  # Tests spend their time in the library, so optimising them only slows the build.
  target_compile_options(test_${name} PRIVATE $<$<COMPILE_LANGUAGE:CXX>:-O0>)
  target_include_directories(test_${name} PRIVATE ${PROJECT_SOURCE_DIR}/tests)
  target_compile_definitions(test_${name} PRIVATE TAUT_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_link_libraries(test_${name} PRIVATE GTest::gtest_main GTest::gmock)
  add_test(NAME ${name} COMMAND test_${name} --gtest_brief=1)
endfunction()

# taut_pytests(PREFIX PYTHON VARIABLE=VALUE...) makes a test of each test_*.py in this folder, so that CTest runs
# them side by side.
function(taut_pytests prefix python)
  file(GLOB files CONFIGURE_DEPENDS test_*.py)
  foreach(file ${files})
    cmake_path(GET file STEM name)
    string(REPLACE test_ ${prefix}_ name ${name})
    add_test(NAME ${name} COMMAND ${python} -m pytest -q -p no:cacheprovider ${file})
    set_tests_properties(${name} PROPERTIES
      ENVIRONMENT "${ARGN};OPENBLAS_NUM_THREADS=1;TAUT=$<TARGET_FILE:taut_program>"
      SKIP_RETURN_CODE 5) # The whole file was skipped, for want of an optional part.
  endforeach()
endfunction()

foreach(folder stand_in engine schemes io plugins/occt cli python viewer released)
  add_subdirectory(${folder})
endforeach()

add_executable(upsample ${PROJECT_SOURCE_DIR}/examples/upsample.cpp)
taut_compile_options(upsample)
target_link_libraries(upsample PRIVATE taut::taut)
add_test(NAME example COMMAND upsample)
set_tests_properties(example PROPERTIES PASS_REGULAR_EXPRESSION "bounded +0.0 to 100.0")
