// What the raster writers share. A sample is the centre of a cell.
#pragma once

#include <filesystem>

#include "base/output_file.hpp"
#include "engine/band_sampler.hpp"

namespace taut::io {

/// The number within `slack` that is shortest to write, or whose reciprocal is, as with a cell of 1/120°. An
/// origin and a step that are computed from cell centres then come out as the numbers of the original raster.
double simplest_near(double number, double slack);

/// Evenly spaced centres along one axis.
struct CellAxis {
  /// Throws if the sampler's positions are not evenly spaced.
  CellAxis(const engine::BandSampler& sampler, Axis axis);

  double first;
  double last;
  double step;
  double rounding;  ///< The rounding error of a position.
};

/// Whether the samples are heights and nothing else.
bool is_of_heights(const engine::BandSampler& sampler);
bool may_have_gaps(const engine::BandSampler& sampler);
/// Whether a sample that is not missing might equal this number, which then cannot mark missing ones.
bool may_occur(const engine::BandSampler& sampler, double number);

// Each throws an Error that names the output.
void refuse_curves(const std::filesystem::path& path, const Surface& surface);
void require_one_surface(const std::filesystem::path& path, const Surface& surface);

/// Commits the raster, and removes the side files of the one that it replaces, which GDAL would trust over
/// it.
void commit_raster(OutputFile& file);

}  // namespace taut::io
