if(NOT TARGET taut_occt)
  return()
endif()
# Open CASCADE makes the shapes here, and gives its own points, normals and areas to compare with.
find_library(TAUT_OCCT_TKPrim TKPrim REQUIRED)
taut_test(occt faces_test.cpp)
target_link_libraries(test_occt PRIVATE taut::taut taut_open_cascade ${TAUT_OCCT_TKPrim})
add_dependencies(test_occt taut_occt)
