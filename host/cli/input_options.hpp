// The options that say how an input is read and shaped, for every program that takes one.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "cli/command.hpp"
#include "taut/files.hpp"

namespace taut::cli {

/// The option groups that it returns refer to it, so it must not move until they have been parsed.
class InputOptions {
 public:
  /// --layout, --nodata and --variable.
  OptionGroup reading_group();
  /// --scheme, --slopes, --tension and --set.
  OptionGroup shape_group();

  /// What --nodata said.
  [[nodiscard]] std::optional<double> nodata() const { return reading_.nodata; }
  /// Lets `load` read only that part of a large raster. It fills in the shape.
  void read_only(Excerpt excerpt) { reading_.excerpt = std::move(excerpt); }

  /// Sets the keys that the options name, over what the scene says.
  void shape(Scene& scene, const Notify& notify) const;
  /// Reads the file and shapes its scene.
  [[nodiscard]] Input load(const std::filesystem::path& path, const Notify& notify) const;

 private:
  ReadOptions reading_;
  std::vector<Scene::Entry> keys_;
};

/// Each scheme with its keys, for the end of a command's help.
std::string schemes_help();

}  // namespace taut::cli
