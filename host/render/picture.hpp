// Pictures of samples: .png of surfaces, and .svg of curves.
#pragma once

#include "base/output_file.hpp"
#include "engine/band_sampler.hpp"

namespace taut::render {

/// A .png: a map or a view, whichever suits the surface and the field.
void write_picture(OutputFile& file, engine::BandSampler& sampler);
/// An .svg of a curve.
void write_svg(OutputFile& file, engine::BandSampler& sampler);

/// A pixel for each sample: shaded relief for heights, and a colour map for another scalar field.
void write_map(OutputFile& file, engine::BandSampler& sampler, Field field);

/// A view of the surfaces in space, coloured by the field if it is a scalar.
void write_view(OutputFile& file, engine::BandSampler& sampler, Field field);

}  // namespace taut::render
