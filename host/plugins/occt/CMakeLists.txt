if(NOT TAUT_OCCT)
  return()
endif()
# Open CASCADE's own package file wants every one of its modules installed, with their GUI libraries.
set(toolkits TKernel TKMath TKG2d TKG3d TKGeomBase TKBRep TKGeomAlgo TKTopAlgo TKBO TKShHealing
             TKXSBase TKSTEPBase TKSTEP TKIGES)
find_path(TAUT_OCCT_INCLUDE STEPControl_Reader.hxx PATH_SUFFIXES opencascade)
set(libraries)
foreach(toolkit ${toolkits})
  find_library(TAUT_OCCT_${toolkit} ${toolkit})
  if(NOT TAUT_OCCT_INCLUDE OR NOT TAUT_OCCT_${toolkit})
    message(STATUS "Open CASCADE 7.6 was not found, so STEP and IGES are left out")
    return()
  endif()
  list(APPEND libraries ${TAUT_OCCT_${toolkit}})
endforeach()

add_library(taut_open_cascade INTERFACE)
target_include_directories(taut_open_cascade SYSTEM INTERFACE ${TAUT_OCCT_INCLUDE})
target_link_libraries(taut_open_cascade INTERFACE ${libraries})
# As the library is built: a fault in it then unwinds to the nearest OCC_CATCH_SIGNALS.
target_compile_definitions(taut_open_cascade INTERFACE OCC_CONVERT_SIGNALS)

taut_module(occt child_process.cpp curves.cpp iges.cpp loops.cpp module.cpp regions.cpp shape_export.cpp
            shape_import.cpp step.cpp surfaces.cpp)
target_link_libraries(taut_occt PRIVATE taut_open_cascade fmt::fmt)
taut_optimise(1 taut_occt)
# Even one of these files is slow to compile, for its headers.
set_target_properties(taut_occt PROPERTIES UNITY_BUILD ON)
