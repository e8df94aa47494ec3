#include "render/field_range.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <utility>

namespace taut::render {

std::vector<double> sparse_samples(const engine::BandSampler& sampler, Field field) {
  const Surface& surface = sampler.surface();
  const double side = std::max(4.0, 100 / std::sqrt(static_cast<double>(surface.count())));
  // A golden-ratio sequence never aliases with the nodes, where slopes are not typical.
  const auto thinned = [&](const Surface& one, Axis axis, const Positions& all) {
    std::vector<double> positions;
    for (double k = 0; positions.size() < static_cast<std::size_t>(side); ++k) {
      const double share = std::fmod(k * (std::numbers::phi - 1), 1);
      const auto index = static_cast<std::size_t>(share * static_cast<double>(all.size()));
      positions.push_back(one.positions(axis, all.slice(index, 1)).front());
    }
    std::ranges::sort(positions);
    return Positions::listed(std::move(positions));
  };
  std::vector<double> finite;
  for (std::size_t s = 0; s < surface.count(); ++s) {
    const Surface one = surface[s];
    const Sites sites =
        Grid{thinned(one, Axis::x, sampler.grid()->x), thinned(one, Axis::y, sampler.grid()->y)};
    WriteOptions options{.fields = {field}, .run = sampler.run()};
    options.run.notify = {};
    engine::BandSampler(one, sites, options, sampler.precision())
        .for_each_band({{field}}, [&](const engine::Band& band) {
          for (std::size_t k = 0; k < band.size(); ++k) {
            if (std::isfinite(band.fields[0](k))) {
              finite.push_back(band.fields[0](k));
            }
          }
        });
  }
  return finite;
}

Interval colour_range(const engine::BandSampler& sampler, Field field) {
  if (sampler.options().colour_range) {
    return *sampler.options().colour_range;
  }
  if (field != Field::value) {
    std::vector<double> values = sparse_samples(sampler, field);
    std::ranges::sort(values);
    const std::size_t tail = values.size() / 100;
    if (!values.empty() && values[tail] < values[values.size() - 1 - tail]) {
      return {values[tail], values[values.size() - 1 - tail]};
    }
  }
  const Interval range = sampler.surface().range(*sampler.grid(), field, sampler.precision(), sampler.run());
  if (std::isnan(range.from) && sampler.run().notify) {
    sampler.run().notify("warning: every sample is missing, so the picture is blank");
  }
  return range;
}

}  // namespace taut::render
