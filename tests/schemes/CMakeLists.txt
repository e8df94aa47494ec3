taut_test(schemes
  blend_test.cpp
  cubics_test.cpp
  export_test.cpp
  fields_test.cpp
  monotone_test.cpp
  network_test.cpp
  quintics_test.cpp
  reference.cpp
  support.cpp
  three_point_test.cpp)
target_link_libraries(test_schemes PRIVATE taut::taut)
