#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "cli/command.hpp"
#include "taut/files.hpp"

namespace taut::cli {

/// Where a command takes its samples.
class WhereOptions {
 public:
  /// --size, --scale, --step, --window, --at and --outside, which sets `run.outside`.
  OptionGroup group(Run& run);

  /// Empty unless the samples are scattered.
  [[nodiscard]] const std::filesystem::path& points_file() const { return at_; }

  /// How many cells of the surfaces the samples will cover, in all.
  [[nodiscard]] double cells(const Surface& surface) const;

  /// `usual_scale` serves if no option says how many samples to take. Scattered points refer to this object.
  Sites sites(const Surface& surface, double usual_scale, const Run& run);

 private:
  void choose_density(const std::string& option);
  void check(const Surface& surface) const;
  [[nodiscard]] Interval ends(const Surface& surface, Axis axis) const;
  [[nodiscard]] double cells(const Surface& surface, Axis axis) const;
  [[nodiscard]] Positions positions(const Surface& surface, Axis axis, double scale) const;

  std::string density_option_;
  std::vector<std::size_t> size_;
  std::optional<double> scale_;
  std::vector<double> step_;
  std::vector<Interval> window_;  // Ascending.
  std::filesystem::path at_;
  Array points_;
};

}  // namespace taut::cli
