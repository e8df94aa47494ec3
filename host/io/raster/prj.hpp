// The .prj file beside a text grid, which holds its coordinate system.
#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "base/output_file.hpp"
#include "taut/error.hpp"

namespace taut::io {

/// Empty if the grid has none.
std::string read_prj(const std::filesystem::path& grid);

/// The .prj of a grid that is being written. One that is already there is replaced or removed, unless another
/// file of the same stem may need it.
class PrjOutput {
 public:
  PrjOutput(const std::filesystem::path& grid, const std::string& crs, const Notify& notify);

  /// Once the grid is in place.
  void commit();

 private:
  std::filesystem::path stale_;
  std::optional<OutputFile> file_;
};

}  // namespace taut::io
