// The viewer is a program of its own, so that taut starts fast and runs where there is no OpenGL.
#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>

#include "cli/commands.hpp"
#include "taut/error.hpp"

namespace taut::cli {
namespace {

[[noreturn]] void start_viewer(std::span<char* const> arguments) {
  std::string viewer = std::filesystem::read_symlink("/proc/self/exe").replace_filename("taut-view");
  std::vector<char*> line = {viewer.data()};
  line.insert(line.end(), arguments.begin(), arguments.end());
  line.push_back(nullptr);
  execv(viewer.c_str(), line.data());
  if (errno != ENOENT) {
    throw FileError(fmt::format("cannot start {}: {}", viewer, std::generic_category().message(errno)));
  }
  throw FileError(fmt::format(
      "the viewer, {}, was not built. Install its libraries, and build again:\n"
      "  sudo apt-get install pkg-config libglfw3-dev libimgui-dev libstb-dev libepoxy-dev libglm-dev",
      viewer));
}

}  // namespace

Command view_command(std::span<char* const> arguments) {
  return {.name = "view",
          .summary = "Show a surface in a window, and shape it live",
          .run = [arguments]() -> int { start_viewer(arguments); }};
}

}  // namespace taut::cli
