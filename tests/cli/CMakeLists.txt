# Debian's NumPy, SciPy, Pillow and meshio belong to its own Python, which may not be the first on the path.
find_program(TAUT_TEST_PYTHON python3 HINTS /usr/bin REQUIRED)

add_test(NAME cli COMMAND ${TAUT_TEST_PYTHON} -B -m pytest -q -p no:cacheprovider ${CMAKE_CURRENT_SOURCE_DIR})
set_tests_properties(cli PROPERTIES
  ENVIRONMENT "TAUT=$<TARGET_FILE:taut_program>;TAUT_SANITIZED=$<BOOL:${TAUT_SANITIZE}>")
