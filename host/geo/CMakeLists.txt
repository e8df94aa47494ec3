taut_layer(geo)
target_link_libraries(taut_geo PUBLIC taut_scene PRIVATE fmt::fmt)
