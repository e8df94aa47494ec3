#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <vector>

#include "cli/input_options.hpp"
#include "cli/where_options.hpp"

namespace taut::cli {

/// A command's INPUT, with the options that read it, shape it and pick from it.
class CommandInput {
 public:
  Option input_option();
  /// Those of InputOptions, and --surface.
  OptionGroup reading_group();
  OptionGroup shape_group() { return options_.shape_group(); }

  /// Reads the input and builds its surfaces.
  Surface build(unsigned threads, const Notify& notify);
  /// The same, for the samples that `where` describes. Of a large raster, only the part that affects them is
  /// read.
  Surface build(unsigned threads, const Notify& notify, WhereOptions& where);
  /// The grid of the whole raster, if `build` read only a part.
  [[nodiscard]] const std::optional<RasterFrame>& whole() const { return whole_; }
  [[nodiscard]] std::optional<double> nodata() const { return options_.nodata(); }
  /// The scene of the surfaces that `build` returned.
  [[nodiscard]] const Scene& scene() const { return input_.scene; }
  /// The files that `build` read, and those that its WhereOptions name.
  [[nodiscard]] const std::vector<std::filesystem::path>& files() const { return input_.files; }

 private:
  std::filesystem::path path_;
  InputOptions options_;
  std::optional<std::size_t> surface_;
  Input input_;
  std::optional<RasterFrame> whole_;
};

}  // namespace taut::cli
