taut_layer(engine)
target_link_libraries(taut_engine PUBLIC taut_schemes PRIVATE taut_cpu taut_cuda fmt::fmt)
target_compile_definitions(taut_engine PRIVATE TAUT_VERSION="${PROJECT_VERSION}")
