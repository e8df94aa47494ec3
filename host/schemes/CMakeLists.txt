taut_layer(schemes)
target_link_libraries(taut_schemes PUBLIC taut_geo PRIVATE taut_cpu fmt::fmt)
