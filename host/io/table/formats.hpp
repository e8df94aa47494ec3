// Text tables.
#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <variant>

#include "base/output_file.hpp"
#include "engine/band_sampler.hpp"
#include "io/table/table.hpp"
#include "taut/files.hpp"

namespace taut::io {

Scene read_csv(const std::filesystem::path& path, const ReadOptions& options);
Scene read_xyz(const std::filesystem::path& path, const ReadOptions& options);
/// Packed doubles [N][columns]: x and y, or x alone.
Array read_csv_positions(const std::filesystem::path& path, std::size_t columns, const Notify& notify);

void write_csv(OutputFile& file, engine::BandSampler& sampler);

/// The scene of a table, in the layout that the options name or that fits it.
Scene scene_from(const TextTable& table, const ReadOptions& options);
/// The grid of a table that has a row for each node, or why its points form none.
std::variant<Scene, std::string> grid_from_rows(const TextTable& table, const ReadOptions& options);

}  // namespace taut::io
