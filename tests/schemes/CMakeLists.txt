file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
# The tests of export and of continuity() run on the same scenes.
taut_test(schemes ${sources} ../analysis/continuity_test.cpp ../exact/export_test.cpp)
target_link_libraries(test_schemes PRIVATE taut::taut)
