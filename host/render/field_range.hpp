// Estimates of a field's values, from which a picture takes its colour scale and its lighting.
#pragma once

#include <vector>

#include "engine/band_sampler.hpp"

namespace taut::render {

/// A scalar field over the sampler's grid, thinned to some ten thousand samples over all the surfaces.
/// Only the finite samples are given.
std::vector<double> sparse_samples(const engine::BandSampler& sampler, Field field);

/// The values that a colour map should span, unless the options say: all of them for heights. Derivatives and
/// curvatures have spikes that would leave the rest blank, so their highest and lowest hundredth are left
/// out.
Interval colour_range(const engine::BandSampler& sampler, Field field);

}  // namespace taut::render
