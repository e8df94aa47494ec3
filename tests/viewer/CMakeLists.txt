if(NOT TARGET taut-view)
  return()
endif()

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *_test.cpp)
taut_test(viewer ${sources})
target_link_libraries(test_viewer PRIVATE taut_interaction)

find_program(TAUT_XVFB Xvfb)
find_program(TAUT_XDOTOOL xdotool)
execute_process(COMMAND /usr/bin/python3 -c "import PIL, pytest" RESULT_VARIABLE missing ERROR_QUIET)
if(NOT TAUT_XVFB OR NOT TAUT_XDOTOOL OR missing)
  message(STATUS "The viewer's window is not tested: that needs xvfb xdotool python3-pytest python3-pil")
  return()
endif()

function(window_test folder name)
  add_test(NAME viewer_${name}
           COMMAND /usr/bin/python3 -B -m pytest -q -p no:cacheprovider
                   --confcutdir ${CMAKE_CURRENT_SOURCE_DIR} ${CMAKE_CURRENT_SOURCE_DIR}/${folder}/test_${name}.py)
  set_tests_properties(viewer_${name} PROPERTIES LABELS window
                       ENVIRONMENT "TAUT_VIEW=$<TARGET_FILE:taut-view>")
endfunction()

window_test(gl screenshot)
window_test(ui window)

if(TARGET taut_cuda_runtime)
  window_test(gl gpu)
  set_tests_properties(viewer_gpu PROPERTIES LABELS "gpu;window")
  string(TOLOWER "${CMAKE_CUDA_RUNTIME_LIBRARY}" runtime)
  if(runtime STREQUAL "shared" AND NOT TAUT_SANITIZE)
    add_library(mock_interop MODULE gl/mock_interop.cpp)
    taut_compile_options(mock_interop)
    target_link_libraries(mock_interop PRIVATE taut_cuda_runtime PkgConfig::epoxy)
    set_property(TEST viewer_gpu APPEND PROPERTY ENVIRONMENT "TAUT_MOCK_INTEROP=$<TARGET_FILE:mock_interop>")
  endif()
endif()
