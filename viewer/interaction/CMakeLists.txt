# The session, and what the pointer and the file commands do to it.
taut_layer(interaction)
target_link_libraries(taut_interaction PUBLIC taut_display)
