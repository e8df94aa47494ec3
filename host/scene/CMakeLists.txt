taut_layer(scene)
target_link_libraries(taut_scene PUBLIC taut_base PRIVATE fmt::fmt)
