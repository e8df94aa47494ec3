// One writer for each format. write.cpp chooses among them, and commits the file.
#pragma once

#include "base/output_file.hpp"
#include "engine/band_sampler.hpp"

namespace taut::io {

void write_csv(OutputFile& file, engine::BandSampler& sampler);
void write_glb(OutputFile& file, engine::BandSampler& sampler);
void write_npy(OutputFile& file, engine::BandSampler& sampler);
void write_npz(OutputFile& file, engine::BandSampler& sampler);
void write_obj(OutputFile& file, engine::BandSampler& sampler);
void write_ply(OutputFile& file, engine::BandSampler& sampler);
void write_stl(OutputFile& file, engine::BandSampler& sampler);
void write_vtk(OutputFile& file, engine::BandSampler& sampler);

/// "gaussian" for a scalar field, and "normal_x" for a component.
std::string column_name(const Surface& surface, Field field, std::size_t component);

/// Everything in a .npy that comes before the numbers.
std::string npy_header(const engine::BandSampler& sampler, Field field);

void write_json(OutputFile& file, const Scene& scene);
void write_free_form_obj(OutputFile& file, const Scene& nurbs);
/// As STEP or IGES, by the `path` that the file will take.
void write_cad(OutputFile& file, const Scene& nurbs, const std::filesystem::path& path);

}  // namespace taut::io
