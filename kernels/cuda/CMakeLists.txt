taut_layer(cuda absent.cpp)
target_link_libraries(taut_cuda PUBLIC taut_core)
