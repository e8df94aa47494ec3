# The scene, its edits and their history.
taut_layer(document)
taut_embed(taut_document examples NAME_WLE ${PROJECT_SOURCE_DIR}/examples/*.json)
target_link_libraries(taut_document PUBLIC taut::taut glm::glm fmt::fmt)
