#include "io/raster/raster_output.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <system_error>
#include <vector>

#include "base/missing.hpp"
#include "base/parse_number.hpp"
#include "engine/surface_data.hpp"
#include "taut/error.hpp"

namespace taut::io {

double simplest_near(double number, double slack) {
  for (int digits = 1; digits < std::numeric_limits<double>::digits10; ++digits) {
    const auto rounded = [digits](double value) {
      return parse_ungrouped(fmt::format("{:.{}g}", value, digits)).value_or(kMissing);
    };
    for (const double candidate : {0.0, rounded(number), digits <= 6 ? 1 / rounded(1 / number) : kMissing}) {
      if (std::abs(candidate - number) <= slack) {
        return candidate;
      }
    }
  }
  return number;
}

CellAxis::CellAxis(const engine::BandSampler& sampler, Axis axis) {
  const Surface& surface = sampler.surface();
  const Positions& positions = axis == Axis::x ? sampler.grid()->x : sampler.grid()->y;
  const auto at = [&](std::size_t index) { return positions.nominal(index, surface.extent(axis)); };
  const auto spans = static_cast<double>(positions.size() - 1);
  first = at(0);
  last = at(positions.size() - 1);
  rounding = std::numeric_limits<double>::epsilon() * std::max(std::abs(first), std::abs(last));
  // A lone sample has a cell of the input's size.
  step = spans > 0 ? simplest_near((last - first) / spans, 2 * rounding / spans)
                   : surface.nodes(axis)[1] - surface.nodes(axis)[0];
  for (std::size_t k = 0; k < positions.size(); ++k) {
    // A grid that was read from text has lost some digits.
    if (!(std::abs(at(k) - first - static_cast<double>(k) * step) < 1e-3 * std::abs(step))) {
      throw Error(
          fmt::format("a raster needs distinct, evenly spaced samples, and those along {} are not; "
                      "write them as .xyz, .csv or .npy",
                      axis == Axis::x ? "x" : "y"));
    }
  }
}

bool is_of_heights(const engine::BandSampler& sampler) {
  return sampler.fields() == std::vector{Field::value} && sampler.surface().dimension() == 1;
}

bool may_have_gaps(const engine::BandSampler& sampler) {
  return sampler.surface().has_holes() || sampler.run().outside == Outside::nan ||
         sampler.surface().dimension() != 1;
}

bool may_occur(const engine::BandSampler& sampler, double number) {
  const scheme::Bounds& bounds = sampler.surface().parts()[0]->info().bounds;
  // Other fields have no known range, and any small number may be a slope.
  return is_of_heights(sampler) ? number >= bounds.low[0] && number <= bounds.high[0]
                                : std::abs(number) < 9999;
}

void refuse_curves(const std::filesystem::path& path, const Surface& surface) {
  if (surface.is_curve()) {
    throw Error(
        fmt::format("cannot write {}: a curve is no raster; write it as .csv, .npy or .svg", path.string()));
  }
}

void require_one_surface(const std::filesystem::path& path, const Surface& surface) {
  refuse_curves(path, surface);
  if (surface.count() > 1) {
    throw Error(
        fmt::format("cannot write {}: a raster holds one surface; pick it with --surface I", path.string()));
  }
}

void commit_raster(OutputFile& file) {
  file.commit();
  for (const char* suffix : {".aux.xml", ".ovr", ".msk"}) {
    std::error_code absent;
    std::filesystem::remove(file.name() + suffix, absent);
  }
}

}  // namespace taut::io
