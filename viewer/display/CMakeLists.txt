# What is drawn of a model, as plain numbers: the camera, colours, vertices and overlays.
taut_layer(display)
target_link_libraries(taut_display PUBLIC taut_document)
