taut_layer(base)
target_link_libraries(taut_base PUBLIC taut_headers taut_core PRIVATE FastFloat::fast_float fmt::fmt)
