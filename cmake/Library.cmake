# The whole library, as taut::taut: one shared object, or else the layers' own static libraries.
set(layers core cuda cpu ${TAUT_HOST_LAYERS})
list(TRANSFORM layers PREPEND taut_)
list(REVERSE layers)
if(TAUT_SHARED)
  add_library(taut SHARED)
  foreach(layer ${layers})
    target_sources(taut PRIVATE $<TARGET_OBJECTS:${layer}>)
  endforeach()
  target_link_libraries(taut PRIVATE ${layers})
  target_link_options(taut PRIVATE LINKER:--exclude-libs,ALL)
  target_compile_features(taut PUBLIC cxx_std_20)
  # The programs also use the assertions, the helpers of host/base and the colour ramps.
  target_include_directories(taut INTERFACE
    ${TAUT_PUBLIC_INCLUDES}
    "$<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/layers/core>"
    "$<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/layers/base>"
    "$<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/layers/render>")
  # Before 1.0, a minor release may change the layout of the public structs.
  set_target_properties(taut PROPERTIES
    SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR} LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
else()
  add_library(taut INTERFACE)
  target_link_libraries(taut INTERFACE ${layers})
endif()
add_library(taut::taut ALIAS taut)
