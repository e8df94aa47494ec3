taut_layer(io)
target_link_libraries(taut_io
  PUBLIC taut_headers
  PRIVATE ${CMAKE_DL_LIBS} taut_render taut_exact FastFloat::fast_float fmt::fmt nlohmann_json::nlohmann_json
          ZLIB::ZLIB)
# libzip is loaded at run time.
target_include_directories(taut_io SYSTEM PRIVATE ${TAUT_LIBZIP_INCLUDE})
target_compile_definitions(taut_io PRIVATE TAUT_LIBZIP_SONAME="libzip.so.${TAUT_LIBZIP_ABI}")
