taut_layer(exact)
target_link_libraries(taut_exact PUBLIC taut_headers PRIVATE taut_schemes fmt::fmt)
