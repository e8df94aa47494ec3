// What the two kinds of picture share.
#pragma once

#include "base/output_file.hpp"
#include "engine/band_sampler.hpp"

namespace taut::io {

/// A .png: a map or a view, whichever suits the surface and the field.
void write_picture(OutputFile& file, engine::BandSampler& sampler);
/// An .svg of a curve.
void write_svg(OutputFile& file, engine::BandSampler& sampler);

/// A pixel for each sample: shaded relief for heights, and a colour map for another scalar field.
void write_map(OutputFile& file, engine::BandSampler& sampler, Field field);

/// A view of the surfaces in space, coloured by the field if it is a scalar.
void write_view(OutputFile& file, engine::BandSampler& sampler, Field field);

/// A scalar field over the job's grid, thinned to some ten thousand samples over all the surfaces.
/// Only the finite samples are given.
std::vector<double> preview(const engine::BandSampler& sampler, Field field);

/// The values that a colour map should span, unless the options say: all of them for heights. Derivatives and
/// curvatures have spikes that would leave the rest blank, so their highest and lowest hundredth are left
/// out.
Interval colour_range(const engine::BandSampler& sampler, Field field);

}  // namespace taut::io
