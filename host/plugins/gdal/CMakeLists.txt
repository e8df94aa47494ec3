if(NOT TAUT_GDAL)
  return()
endif()
find_package(GDAL 3.4 QUIET)
if(NOT GDAL_FOUND)
  message(STATUS "GDAL was not found, so of all rasters only .asc and .xyz will be read and written")
  return()
endif()
find_package(Threads REQUIRED)

taut_module(gdal band.cpp classic_netcdf.cpp confinement.cpp geotiff.cpp library.cpp size_check.cpp
            support.cpp)
target_link_libraries(taut_gdal PRIVATE ${CMAKE_DL_LIBS} GDAL::GDAL fmt::fmt Threads::Threads)
taut_optimise(1 taut_gdal)
