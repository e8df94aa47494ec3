taut_layer(ui
  application.cpp
  commands.cpp
  dock.cpp
  file_dialog.cpp
  plot.cpp
  sidebar.cpp
  theme.cpp
  viewport.cpp
  widgets.cpp
  window.cpp
)
target_link_libraries(taut_ui PUBLIC taut_gl taut_cli taut_imgui)
