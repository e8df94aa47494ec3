taut_layer(render)
target_link_libraries(taut_render PUBLIC taut_mesh PRIVATE taut_analysis fmt::fmt ZLIB::ZLIB)
