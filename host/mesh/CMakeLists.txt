taut_layer(mesh)
target_link_libraries(taut_mesh PUBLIC taut_engine PRIVATE fmt::fmt)
