// NumPy's .npy and .npz.
#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "base/output_file.hpp"
#include "engine/band_sampler.hpp"
#include "taut/files.hpp"

namespace taut::io {

Scene read_npy(const std::filesystem::path& path, const ReadOptions& options);
Scene read_npz(const std::filesystem::path& path, const ReadOptions& options);
/// Floats where they hold the file's type exactly, and doubles otherwise.
Array read_npy_array(const std::filesystem::path& path, std::optional<double> nodata = {});

void write_npy(OutputFile& file, engine::BandSampler& sampler);
void write_npz(OutputFile& file, engine::BandSampler& sampler);
/// Everything in a .npy that comes before the numbers.
std::string npy_header(const engine::BandSampler& sampler, Field field);

}  // namespace taut::io
