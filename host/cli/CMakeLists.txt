# What the command line shares with the viewer.
taut_layer(cli arguments.cpp command.cpp console.cpp input_options.cpp)
target_link_libraries(taut_cli PUBLIC taut::taut PRIVATE CLI11::CLI11 fmt::fmt)

add_executable(taut_program
  bench.cpp
  command_input.cpp
  devices.cpp
  export.cpp
  info.cpp
  interruption.cpp
  main.cpp
  run_options.cpp
  sample.cpp
  schemes.cpp
  sweep.cpp
  view.cpp
  where_options.cpp
)
set_target_properties(taut_program PROPERTIES OUTPUT_NAME taut)
taut_compile_options(taut_program)
target_link_libraries(taut_program PRIVATE taut_cli fmt::fmt)
