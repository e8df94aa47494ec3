#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>

#include "cli/command.hpp"
#include "taut/files.hpp"
#include "taut/lattice.hpp"

namespace taut::cli {

/// Where a command takes its samples.
class WhereOptions {
 public:
  /// --size, --scale, --step, --window, --at, --like and --outside. The last two set `run.outside`.
  OptionGroup group(Run& run);

  /// Empty unless the samples are scattered.
  [[nodiscard]] const std::filesystem::path& points_file() const { return at_; }

  /// The option that said how many samples to take. Empty if none did.
  [[nodiscard]] const std::string& density_option() const { return density_option_; }

  /// The raster on whose grid the samples lie, if there is one, once `bounds` has read it.
  [[nodiscard]] const std::optional<RasterFrame>& like() const { return like_frame_; }

  /// The box on the map that holds every sample, if the options give one.
  std::optional<std::array<Interval, 2>> bounds(const Notify& notify);
  /// Throws if the window reaches outside the whole raster and --outside forbids that. It is checked here
  /// because the error from a cropped surface would name the wrong domain.
  void check_within(const RasterFrame& whole) const;
  /// The surface as the samples need it: with the CRS and the rotation of --like's raster.
  Surface fitted(const Surface& surface, unsigned threads, const Notify& notify);

  /// Decides how many samples to take, if no option does.
  enum class Purpose : std::uint8_t { sampling, measuring };
  /// Scattered points refer to this object.
  Sites sites(const Surface& surface, const Run& run, Purpose purpose = Purpose::sampling);

 private:
  void choose_density(const std::string& option);
  const RasterFrame& like_frame(const Notify& notify);
  Points scattered(const Surface& surface, const Notify& notify);
  void check(const Surface& surface) const;

  std::string density_option_;
  Lattice lattice_;  // Its window ascends.
  std::filesystem::path at_;
  Array points_;
  Outside outside_ = Outside::error;
  std::filesystem::path like_;
  std::optional<RasterFrame> like_frame_;
};

}  // namespace taut::cli
