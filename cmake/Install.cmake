# `cmake --install` and `cpack`. Every path is relative to the prefix, so that it can be moved. A wheel takes
# the component `runtime` alone.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

get_target_property(parts modules MANUALLY_ADDED_DEPENDENCIES)
if(NOT parts)
  set(parts)
endif()
set(programs taut_program)
if(TARGET taut-view)
  list(APPEND programs taut-view)
endif()
file(RELATIVE_PATH to_libraries ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
set_target_properties(${programs} PROPERTIES INSTALL_RPATH $ORIGIN/${to_libraries})
set_target_properties(taut ${programs} ${parts} PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)

install(TARGETS ${programs} COMPONENT runtime)
install(TARGETS ${parts} DESTINATION ${CMAKE_INSTALL_LIBDIR}/taut COMPONENT runtime)
install(TARGETS taut EXPORT taut
  LIBRARY COMPONENT runtime NAMELINK_COMPONENT development
  INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY host/include/taut TYPE INCLUDE COMPONENT development)
# All that taut/evaluator.hpp includes. These name each other by relative paths, so that they work here too.
foreach(header fields.hpp portable.hpp forms/calculus.hpp forms/calculus.inl forms/evaluation.hpp
        forms/map_metric.hpp forms/patch.hpp forms/patch.inl forms/point.hpp forms/span_coord.hpp
        forms/trim.hpp forms/view.hpp)
  cmake_path(GET header PARENT_PATH folder)
  install(FILES kernels/core/${header} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/taut/detail/${folder}
          COMPONENT development)
endforeach()
install(FILES LICENSE TYPE DOC RENAME copyright COMPONENT development)

# The library keeps its dependencies to itself, so its targets are all that the package has to say.
set(package ${CMAKE_INSTALL_LIBDIR}/cmake/taut)
install(EXPORT taut NAMESPACE taut:: FILE tautConfig.cmake DESTINATION ${package} COMPONENT development)
write_basic_package_version_file(tautConfigVersion.cmake COMPATIBILITY SameMinorVersion)
install(FILES ${PROJECT_BINARY_DIR}/tautConfigVersion.cmake DESTINATION ${package} COMPONENT development)

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The taut project")
  set(CPACK_PACKAGE_DESCRIPTION
      "taut turns grids, curve networks and NURBS into smooth surfaces, and samples\nthem on the CPU or an NVIDIA GPU.")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  # It is loaded at run time, so no binary names it.
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "libzip${TAUT_LIBZIP_ABI} | libzip${TAUT_LIBZIP_ABI}t64")
  if(TARGET taut-view)
    # The viewer looks for these as it starts, so no binary names them.
    set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libgl1, fonts-inter")
  endif()
  include(CPack)
endif()
