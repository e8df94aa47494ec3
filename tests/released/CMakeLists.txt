# Each release has a folder here, named by its version. README.md says what one holds.
file(GLOB manifests CONFIGURE_DEPENDS */manifest.json)
foreach(manifest ${manifests})
  cmake_path(GET manifest PARENT_PATH release)
  cmake_path(GET release FILENAME version)
  file(GLOB sources CONFIGURE_DEPENDS ${release}/library/*.cpp)
  if(sources)
    set(name released_${version})
    taut_test(${name} ${sources})
    target_link_libraries(test_${name} PRIVATE taut::taut)
    add_test(NAME ${name}_on_gpu COMMAND test_${name} --gtest_brief=1 --gtest_filter=Gpu.*)
    set_tests_properties(${name}_on_gpu PROPERTIES LABELS gpu)
  endif()
endforeach()

add_executable(resave resave.cpp)
taut_compile_options(resave)
target_compile_options(resave PRIVATE -O0)
target_link_libraries(resave PRIVATE taut::taut)

# released_pytest(NAME PYTHON VARIABLE=VALUE...) runs test_NAME.py.
function(released_pytest name python)
  add_test(NAME released_${name}
           COMMAND ${python} -B -m pytest -q -p no:cacheprovider ${CMAKE_CURRENT_SOURCE_DIR}/test_${name}.py)
  set_tests_properties(released_${name} PROPERTIES ENVIRONMENT "TAUT=$<TARGET_FILE:taut_program>;${ARGN}")
endfunction()

find_program(TAUT_TEST_PYTHON python3 HINTS /usr/bin REQUIRED)
set(parts $<$<TARGET_EXISTS:taut_gdal>:gdal> $<$<TARGET_EXISTS:taut_occt>:occt>
          $<$<TARGET_EXISTS:taut-view>:viewer>)
list(JOIN parts , parts)
released_pytest(command_line ${TAUT_TEST_PYTHON} TAUT_PARTS=${parts})
released_pytest(scenes ${TAUT_TEST_PYTHON} TAUT_RESAVE=$<TARGET_FILE:resave>)

if(TARGET _core)
  find_package(Python REQUIRED COMPONENTS Interpreter)
  released_pytest(python ${Python_EXECUTABLE} PYTHONPATH=${PROJECT_BINARY_DIR}/python)
endif()
