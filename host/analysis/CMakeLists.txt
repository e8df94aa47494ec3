taut_layer(analysis)
target_link_libraries(taut_analysis PUBLIC taut_engine PRIVATE taut_cpu taut_cuda fmt::fmt)
