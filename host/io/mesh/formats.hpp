// Triangle meshes of samples. An .obj also holds the polylines of curves.
#pragma once

#include "base/output_file.hpp"
#include "engine/band_sampler.hpp"

namespace taut::io {

void write_glb(OutputFile& file, engine::BandSampler& sampler);
void write_obj(OutputFile& file, engine::BandSampler& sampler);
void write_ply(OutputFile& file, engine::BandSampler& sampler);
void write_stl(OutputFile& file, engine::BandSampler& sampler);
void write_vtk(OutputFile& file, engine::BandSampler& sampler);

}  // namespace taut::io
