#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "base/geometry.hpp"
#include "engine/band_sampler.hpp"

namespace taut::mesh {

/// Calls `take` with each sample of a curve's field that is not missing, as a point; a scalar becomes (x,
/// value, 0). `joined` says whether a line leads to it from the previous point. It makes one pass of the
/// sampler.
inline void for_each_polyline_point(engine::BandSampler& sampler, Field field,
                                    const std::function<void(Vec3 point, bool joined)>& take) {
  bool joined = false;
  sampler.for_each_band({.fields = {field}, .expansion = 2}, [&](const engine::Band& band) {
    const engine::Samples& samples = band.fields[0];
    const std::vector<double> x = sampler.coordinates(band, Axis::x);
    joined = joined && band.column > 0;
    for (std::size_t k = 0; k < band.columns; ++k) {
      const Vec3 point = samples.components == 1 ? Vec3{x[k], samples(k), 0}
                                                 : Vec3{samples(k, 0), samples(k, 1),
                                                        samples.components == 3 ? samples(k, 2) : 0};
      if (is_finite(point)) {
        take(point, joined);
      }
      joined = is_finite(point);
    }
  });
}

}  // namespace taut::mesh
