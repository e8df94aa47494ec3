taut_layer(io)
target_link_libraries(taut_io
  PUBLIC taut_headers
  PRIVATE ${CMAKE_DL_LIBS} taut_render taut_exact FastFloat::fast_float fmt::fmt nlohmann_json::nlohmann_json ZLIB::ZLIB)
