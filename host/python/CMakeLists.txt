find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
                OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

nanobind_add_module(_core NB_SUPPRESS_WARNINGS
  benchmarks.cpp calls.cpp catalogue.cpp files.cpp module.cpp plans.cpp scalar_calls.cpp scenes.cpp surfaces.cpp
  sweeps.cpp tensors.cpp)
taut_compile_options(_core)
set_target_properties(nanobind-static PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
target_link_libraries(_core PRIVATE taut::taut)

# With PYTHONPATH=build/python the packages work where they are built, laid out as in a wheel.
set(packages ${PROJECT_BINARY_DIR}/python)
set_target_properties(_core PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${packages}/taut INSTALL_RPATH $ORIGIN/lib)
file(MAKE_DIRECTORY ${packages}/taut)
file(GLOB files RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS taut/*.py taut/*.pyi taut/py.typed)
foreach(file ${files} _taut_command)
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/${file} ${packages}/${file} SYMBOLIC)
endforeach()
file(CREATE_LINK ${CMAKE_RUNTIME_OUTPUT_DIRECTORY} ${packages}/taut/bin SYMBOLIC)
add_dependencies(_core programs)

if(SKBUILD)
  install(TARGETS _core DESTINATION . COMPONENT runtime)
endif()
