taut_layer(diagnostics)
target_link_libraries(taut_diagnostics PUBLIC taut_analysis PRIVATE taut_io taut_render taut_cpu taut_cuda fmt::fmt)
