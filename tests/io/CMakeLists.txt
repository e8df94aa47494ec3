# One program for these and for the few tests of base and render, since each program costs compile time.
taut_test(io
  ../base/format_number_test.cpp
  ../render/picture_test.cpp
  array/numpy_test.cpp
  json/json_test.cpp
  raster/asc_test.cpp
  reading_test.cpp
  spline/bpt_test.cpp
  spline/splines_test.cpp
  table/tables_test.cpp
  writing_test.cpp
)
target_link_libraries(test_io PRIVATE taut::taut fmt::fmt)
target_include_directories(test_io PRIVATE ${PROJECT_BINARY_DIR}/layers/engine)
