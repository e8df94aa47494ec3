taut_layer(ui)
target_link_libraries(taut_ui PUBLIC taut_gl taut_cli taut_imgui)
