#pragma once

#include <filesystem>
#include <functional>
#include <string>

#include "taut/files.hpp"

namespace taut::viewer {

/// Where a scene is read from: a file or a built-in example.
struct SceneSource {
  std::string name;
  std::function<Input(const Notify&)> read;

  static SceneSource file(const std::filesystem::path& path);
};

}  // namespace taut::viewer
