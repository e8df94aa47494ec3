option(TAUT_VIEWER "Build the viewer, if its libraries are there" ${PROJECT_IS_TOP_LEVEL})
if(NOT TAUT_VIEWER)
  message(STATUS "The viewer is not built: TAUT_VIEWER is off")
  return()
endif()

find_package(glm QUIET)
find_package(PkgConfig QUIET)
if(PKG_CONFIG_FOUND)
  pkg_check_modules(epoxy QUIET IMPORTED_TARGET GLOBAL epoxy)
  pkg_check_modules(imgui QUIET IMPORTED_TARGET imgui>=1.86 glfw3>=3.3)
endif()
if(NOT (glm_FOUND AND epoxy_FOUND AND imgui_FOUND))
  message(STATUS "The viewer is not built: it needs "
                 "pkg-config libglfw3-dev libimgui-dev libepoxy-dev libglm-dev")
  return()
endif()

# Debian and Ubuntu compile ImGui's back ends into its library. Their sources are in the package's doc folder
# too, but slim images strip that, so it is not used.
add_library(taut_imgui INTERFACE)
find_path(TAUT_IMGUI_BACKENDS imgui_impl_glfw.h HINTS ${imgui_INCLUDE_DIRS} PATH_SUFFIXES backends)
target_include_directories(taut_imgui SYSTEM INTERFACE ${TAUT_IMGUI_BACKENDS})
target_link_libraries(taut_imgui INTERFACE PkgConfig::imgui ${CMAKE_DL_LIBS})

include(CheckCXXSymbolExists)
set(CMAKE_REQUIRED_QUIET ON)
set(CMAKE_REQUIRED_INCLUDES ${TAUT_IMGUI_BACKENDS})
set(CMAKE_REQUIRED_LIBRARIES PkgConfig::imgui ${CMAKE_DL_LIBS})
if(TAUT_IMGUI_BACKENDS)
  check_cxx_symbol_exists(ImGui_ImplGlfw_NewFrame imgui_impl_glfw.h TAUT_IMGUI_HAS_BACKENDS)
endif()
if(NOT TAUT_IMGUI_HAS_BACKENDS)
  message(STATUS "The viewer is not built: this Dear ImGui lacks its back ends for GLFW and OpenGL 3")
  return()
endif()

include(Embed.cmake)
# Each may include only those before it. The first three use neither GL nor ImGui, so they are tested
# without a window.
add_subdirectory(document)
add_subdirectory(display)
add_subdirectory(interaction)
add_subdirectory(gl)
add_subdirectory(ui)

add_executable(taut-view main.cpp)
taut_compile_options(taut-view)
target_link_libraries(taut-view PRIVATE taut_ui)

add_executable(taut-view-bench benchmark.cpp)
taut_compile_options(taut-view-bench)
target_link_libraries(taut-view-bench PRIVATE taut_interaction)
